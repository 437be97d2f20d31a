import { describe, expect, test } from 'vitest';
import { loadRulebook } from '../../src/checks/rulebook/load';
import { parseRulebook } from '../../src/checks/rulebook/parse';
import { parsePolicy, parseTask } from '../../src/policy/parse';
import { put, scratchFolder } from '../support/scratch';

const NBSP = '\u00A0';
const READERS = {
  rulebook: [
    (text) => parseRulebook(text, 'f'),
    'version: 1\nlevel: full # all\ngates: { test: off, size: warn }\nexclude:\n  - old code\n',
  ],
  policy: [
    (text) => parsePolicy([{ file: 'f', text }]),
    'version: 1\nchecks:\n  - npm test # all\nprotectedBranches: [trunk, next]\n',
  ],
  task: [
    (text) => parseTask({ file: 'f', text }, ['worker']),
    '{\n  "role": "worker",\n  "zone": ["old code", "src"]\n}\n',
  ],
};
const withoutLines = (value) => JSON.parse(JSON.stringify(value, (key, item) => (key === 'line' ? 0 : item)));
const inWindows1252 = (text) => Buffer.from(text, 'latin1').toString();

describe.each(Object.entries(READERS))('the %s', (_, [read, text]) => {
  test.each([
    ['a no-break space after one key', text.replace(': ', `:${NBSP}`)],
    ['one before a colon', text.replace(': ', `${NBSP}: `)],
    ['narrow ones after every key', text.replaceAll(': ', ':\u202F')],
    ['them at the ends of lines', text.replaceAll('\n', `${NBSP}\n`)],
    ['them for every space', text.replaceAll(' ', NBSP)],
    ['a fence', `\`\`\`yaml\n${text}\`\`\`\n`],
    ['a fence of tildes and blank lines', `\n~~~\n${text}~~~\n\n`],
  ])('reads the same with %s', (_, pasted) => expect(withoutLines(read(pasted))).toEqual(withoutLines(read(text))));

  test.each([
    [`Here is the file:\n\n\`\`\`\n${text}\`\`\`\nEnjoy.`, /^f:3: holds a Markdown code fence/],
    [`\`\`\`yaml\n${text}`, /^f:1: holds a Markdown code fence/],
    [inWindows1252(text.replace(': ', `:${NBSP}`)), /^f:[12]: .*legacy code page/],
  ])('names the cause in %j', (pasted, message) => expect(() => read(pasted)).toThrow(message));
});

test('a fault inside a fence has the line of the file', () => {
  expect(() => READERS.policy[0]('```yaml\nversion: 1\nchime: often\n```')).toThrow('f:3: chime');
});

test.each([
  [`protectedBranches: [a${NBSP}b]`, `a${NBSP}b`],
  [`protectedBranches:${NBSP}["a${NBSP}b"] # kept`, `a${NBSP}b`],
  [`protectedBranches:\n  - a${NBSP}:${NBSP}b${NBSP}:${NBSP}c`, undefined],
])('a no-break space that is part of a value stays: %j', (text, branch = text.split('- ')[1]) => {
  expect(READERS.policy[0](text).protectedBranches).toEqual([branch]);
});

test('an empty task file is named as such', () => {
  for (const text of ['', ' \n', '```json\n```']) expect(() => READERS.task[0](text)).toThrow('f:1: is empty');
});

test('an empty rulebook gets a notice, and a missing one none', () => {
  const root = scratchFolder();
  expect(loadRulebook(root).notices).toEqual([]);
  put(root, { 'docs/mault.yaml': '# later\n' });
  expect(loadRulebook(root).notices).toEqual(['docs/mault.yaml:1: is empty, so the defaults apply']);
});
