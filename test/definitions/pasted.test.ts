import { expect, test } from 'vitest';
import { AGENT, agent, findingsOn, PLUGIN, SKILL, skill } from './samples';

const fenced = (text) => `\`\`\`markdown\n${text}\`\`\`\n`;
const said = (files) => findingsOn(files).map(({ line, message }) => `${line}: ${message}`);

test.each([
  [SKILL, skill],
  [AGENT, agent],
])('names the cause in %s, and reads the rest', (path, make) => {
  const [text, model] = [make({ model: 'sonet' }), /model must be/];
  const expectSaid = (content, ...patterns) =>
    expect(said({ [path]: content })).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  expectSaid(text.replace('name: ', 'name:\u00a0'), /^2: .*no-break space/, model);
  expectSaid(fenced(text), /^1: .*Markdown code fence/, /^5: model must be/);
  expectSaid(`Here it is:\n${fenced(text)}`, /line 3 is not read, because of the text and a Markdown code fence/);
  expectSaid(Buffer.from(text.replace('description: ', '$&Café. '), 'latin1'), /^3: .*legacy code page/, model);
  expectSaid(' \n\n', /^1: the file is empty/);
  expectSaid(text.replace('---', '---\u00a0'), model);
});

test('a no-break space within a text is no fault', () => {
  expect(said({ [SKILL]: skill({ description: '|\n  Use when asked.\n  Note\u00a0:\u00a0oui' }) })).toEqual([]);
});

test.each([
  [fenced('{ "name": "my kit" }\n'), [/^1: .*Markdown code fence/, /^2: the name/]],
  ['{\n"name":\u00a0"kit" }', [/^2: .*no-break space/]],
  ['\n', [/the file is empty/]],
])('names the cause in the manifest %j', (text, patterns) => {
  expect(said({ [PLUGIN]: text })).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});
