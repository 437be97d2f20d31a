// Keeps the manual's names in step with the code, both ways: none is left out, and none is made up or outdated.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULES as LINT_RULES } from '../../src/definitions/catalogue';
import { ACTIONS } from '../../src/policy/actions';
import { blocks, PAGES } from '../support/pages';
import { ROOT, read, scratchRepo } from '../support/scratch';

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const unique = (list) => [...new Set(list)].sort();
const without = (list, known) => unique(list).filter((item) => !known.includes(item));

const sourcesIn = (...folders) =>
  folders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => /\.(ts|cjs|sh)$/.test(path))
    .map((path) => read(ROOT, path));

const proseOf = (page) => read(ROOT, page).replace(/^(`{3,})[\s\S]*?^\1$/gm, '');
const spansIn = (text) => matches(text, /`([^`\n]+)`/g);
/** As troubleshooting.md quotes one. */
const MESSAGE = /\*\*`(.+?)`\*\*/g;
const spansOn = (...pages) => pages.flatMap((page) => spansIn(proseOf(page).replace(MESSAGE, '')));
const sectionOf = (page, title) =>
  proseOf(page)
    .split(/^## /m)
    .find((section) => section.startsWith(`${title}\n`));
/** What stands as code in the first column of the tables. */
const entriesIn = (text) => matches(text, /^\| ([^|]+)\|/gm).flatMap(spansIn);
/** The words of a page's code, in the text and in its examples. */
const codeWordsOn = (page) => [...spansOn(page), ...blocks(page, '(?:yaml|json)')].join(' ').split(/[^\w$]+/);

describe('commands', async () => {
  const { mault } = scratchRepo();
  const flags = {};
  async function readHelp(words) {
    const { stdout } = await mault([...words, '--help']);
    const below = without(matches(stdout.split(/^Commands:$/m)[1] ?? '', /^ {2}([a-z-]+)/gm), ['help']);
    for (const name of below) await readHelp([...words, name]);
    if (below.length === 0)
      flags[words.join(' ')] = without(matches(stdout, /^ {2}(?:-\w, )?(--[\w-]+)/gm), ['--help']);
  }
  await readHelp([]);
  const commandOf = (line) => Object.keys(flags).find((name) => `${line} `.startsWith(`${name} `));
  const flagsIn = (line) => unique(matches(line.split(' -- ')[0].replace(/"[^"]*"/g, ''), /(?<![\w=-])(--\w[\w-]*)/g));

  test('commands.md lists each with all its flags, and no others', () => {
    const lines = blocks('docs/commands.md', 'text').join('').replaceAll('\n  ', ' ');
    const listed = matches(lines, /^mault (.+)/gm).map((line) => [commandOf(line) ?? line, flagsIn(line)]);
    expect(Object.fromEntries(listed)).toEqual(flags);
  });

  test.each(PAGES)('%s types only those that exist', (page) => {
    const typed = [...spansOn(page), ...blocks(page, 'sh'), ...matches(blocks(page, 'console').join(''), /^\$ (.+)/gm)];
    const lines = matches(typed.join('\n'), /(?:^|&& |bin\/)mault ([a-z](?:"[^"]*"|[^#&|;\n])*)/gm);
    const faults = lines.flatMap((line) => {
      if (line === 'task') return [];
      const command = commandOf(line);
      return command ? without(flagsIn(line), [...flags[command], '--help']).map((flag) => `${command} ${flag}`) : line;
    });
    expect(faults).toEqual([]);
  });
});

/** Each key of a JSON Schema, with those above it. */
function keysOf(name) {
  const schema = JSON.parse(read(ROOT, `schemas/${name}.schema.json`));
  const walk = (node, above) => {
    if (typeof node !== 'object') return [];
    if (node.$ref) return walk(schema.definitions[node.$ref.split('/').at(-1)], above);
    const alike = [node.anyOf, node.oneOf, node.allOf, node.items, node.additionalProperties].flat();
    return [
      ...Object.entries(node.properties ?? {}).flatMap(([key, below]) => [
        above + key,
        ...walk(below, `${above}${key}.`),
      ]),
      ...alike.flatMap((other) => walk(other, above)),
    ];
  };
  return unique(walk(schema, ''));
}

describe('keys', () => {
  const [policy, task, rulebook] = ['policy', 'task', 'rulebook'].map(keysOf);
  const lastOf = (path) => path.split('.').at(-1);
  const under = (above) => policy.flatMap((path) => (path === `${above}.${lastOf(path)}` ? lastOf(path) : []));

  test("policy.md's tables have the policy's keys, and no others", () => {
    const tabled = (title) => unique(entriesIn(sectionOf('docs/policy.md', title)));
    const isGroup = (path) => policy.some((other) => other.startsWith(`${path}.`));
    const settings = policy.filter((path) => !/^(roles|rules|safety)\./.test(path));
    expect(without(tabled('Settings'), settings)).toEqual([]);
    expect(without(settings, tabled('Settings')).filter((path) => !isGroup(path))).toEqual([]);
    for (const title of ['Roles', 'Rules', 'Safety']) expect(tabled(title)).toEqual(under(title.toLowerCase()));
  });

  test('the keys below those, and those of the task file, are named there too', () => {
    expect(without([...policy, ...task].map(lastOf), codeWordsOn('docs/policy.md'))).toEqual([]);
  });

  test("checks.md names the rulebook's keys, and no others", () => {
    expect(without(rulebook.map(lastOf), codeWordsOn('docs/checks.md'))).toEqual([]);
    const named = spansOn('docs/checks.md').filter((span) => /^[a-z]+([A-Z][a-z]+)+$/.test(span));
    // A style of names, and a key of tsconfig.json.
    expect(without(named, [...rulebook.map(lastOf), 'camelCase', 'baseUrl'])).toEqual([]);
  });

  test('no page names a nested key that is not there', () => {
    const nested = spansOn(...PAGES).filter((span) => /^(queue|worktrees|sandbox|lint|safety|gates)\.\w+$/.test(span));
    const isFile = (span) => /\.(json|ts|md|yaml|cjs)$/.test(span);
    const ofClaudeCode = ['sandbox.enabled', 'sandbox.excludedCommands'];
    expect(without(nested, [...policy, ...rulebook, ...ofClaudeCode]).filter((span) => !isFile(span))).toEqual([]);
  });
});

describe('rule ids', () => {
  const idsIn = (...folders) => {
    const values = matches(
      sourcesIn(...folders).join(''),
      /(?:\brule: |(?:\brule|_RULE|UNCHECKED) = |\brefuse\()([^,;\n]+)/g,
    );
    return values.flatMap((value) => matches(value, /(?:^|[?:] )'([a-z.-]+)'/g));
  };
  const reasons = matches(/reason: ('program'.*);/.exec(sourcesIn('src/effects').join(''))[1], /'(\w+)'/g);
  const folders = ['rules', 'guard', 'events', 'flow/receipt', 'flow/merge', 'checks/gates'];
  const guard = unique([
    ...idsIn(...folders.map((folder) => `src/${folder}`)),
    ...reasons.map((reason) => `unknown.${reason}`),
    ...['done', 'blocked'].map((status) => `receipt.${status}`),
  ]);
  const check = without(idsIn('src/checks', 'src/cli'), guard);
  const isId = (span) => /^[a-z]+(-[a-z]+)+$/.test(span);

  test("roles.md's tables have the actions and the guard's rules, and no others", () => {
    expect(unique(entriesIn(sectionOf('docs/roles.md', 'Actions')))).toEqual(unique(ACTIONS));
    expect(unique(entriesIn(sectionOf('docs/roles.md', 'Rules')))).toEqual(without(guard, ACTIONS));
  });

  test('the pages of check and lint name their rules', () => {
    expect(without(check, spansOn('docs/checks.md', 'docs/queue.md'))).toEqual([]);
    expect(without(Object.keys(LINT_RULES), spansOn('docs/lint.md'))).toEqual([]);
  });

  test('and name no rule that is not there', () => {
    const known = [...check, ...guard, ...Object.keys(LINT_RULES)];
    expect(without(entriesIn(proseOf('docs/lint.md')).filter(isId), known)).toEqual([]);
    // Styles of names, and two attributes of git's.
    const others = ['kebab-case', 'linguist-generated', 'linguist-vendored'];
    expect(without(spansOn('docs/checks.md').filter(isId), [...known, ...others])).toEqual([]);
  });

  test('troubleshooting.md quotes messages that the code still has', () => {
    const sources = sourcesIn('src', 'hooks');
    const quoted = matches(read(ROOT, 'docs/troubleshooting.md'), MESSAGE);
    const exists = (message) => {
      const rule = /^BLOCKED \[(.+)\]$/.exec(message)?.[1];
      if (rule) return [...guard, ...ACTIONS].includes(rule);
      return sources.some((source) => message.split('…').every((part) => source.includes(part.trim())));
    };
    expect(quoted.length).toBeGreaterThan(50);
    expect(quoted.filter((message) => !exists(message))).toEqual([]);
  });
});
