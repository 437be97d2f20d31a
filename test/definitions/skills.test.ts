import { expect, test } from 'vitest';
import { rulesOn, SKILL, skill, skillWith, TOKEN } from './samples';

const PYTHON = { 'scripts/a.py': '#!/usr/bin/env python3\n' };
const NOTES = { 'references/a.md': '' };
const WHEN = 'Use when asked. ';

test.each([
  [{}, ''],
  [{ name: undefined }, 'name-missing:1'],
  [{ name: '[pdf]' }, 'field-value:2'],
  [{ name: 'other' }, 'name-folder:2'],
  [{ description: undefined }, 'description-missing:1'],
  [{ description: '"  "' }, 'description-missing:3'],
  [{ description: WHEN + '😀'.repeat(1024 - WHEN.length) }, ''],
  [{ description: WHEN + 'a'.repeat(1025 - WHEN.length) }, 'description-length:3'],
  [{ description: '>-\n  Extracts text. Use\n  for PDFs.' }, ''],
  [{ description: 'Extracts text.' }, 'description-when:3'],
  [{ description: 'Extracts text.', 'disable-model-invocation': true }, ''],
  [{ description: 'Extracts text.', when_to_use: 'On PDFs' }, ''],
  [{ description: '从文件中提取文本。' }, ''],
  [{ description: 'Liest Text aus, wenn eine PDF vorliegt.' }, ''],
  [{ description: 'Use when: asked' }, 'frontmatter-yaml:3'],
  [{ description: '"Use when asked' }, 'frontmatter-yaml:3'],
  [{ description: `${WHEN}Reads <b> tags` }, 'angle-brackets:3'],
  [{ description: `${WHEN}A powerful reader` }, 'marketing-words:3'],
  [{ description: `${WHEN}a --- b` }, 'frontmatter-dashes:3'],
  [{ compatibility: 'é'.repeat(500) }, ''],
  [{ compatibility: 'Node >=20' }, ''],
  [{ compatibility: 'a'.repeat(501) }, 'compatibility-length:4'],
  [{ compatibility: '""' }, 'compatibility-length:4'],
  [{ metadata: '\n  owner: docs\n  version: "1.0"\n  since: 2024-01-01' }, ''],
  [{ metadata: '\n  version: 1.0\n  tags: [a]' }, 'metadata-strings:5 metadata-strings:6'],
  [{ metadata: '\n  author: Ada <ada@example.com>\n  internal: true\n  openclaw: { emoji: x }' }, ''],
  [{ metadata: 'text' }, 'metadata-strings:4'],
  [{ 'allowed-tools': 'Read Bash(git diff *) mcp__db__query run_shell_command' }, ''],
  [{ 'allowed-tools': 5 }, 'field-value:4'],
  [{ 'allowed-tools': 'Bash(git' }, 'field-value:4'],
  [{ 'allowed-tools': 'fs' }, ''],
  [{ 'allowed-tools': '\n  - Read\n  - Grepp' }, 'tool-unknown:6'],
  [{ allowed_tools: 'Read' }, 'field-misspelt:4'],
  [{ author: 'me', constructor: 'x' }, 'field-unknown:4 field-unknown:5'],
  [{ 'argument-hint': '<file>', context: 'fork', agent: 'Explore', model: 'opus[1m]', effort: 'max' }, ''],
  [{ 'argument-hint': '[file]', hooks: '{ Stop: [{ hooks: [{ type: command, command: a > b }] }] }' }, ''],
  [{ 'argument-hint': '[file] [format]' }, 'frontmatter-lenient:4'],
  [{ context: 'spoon' }, 'field-value:4'],
  [{ hooks: '\n  Stop:\n    - command: x\n  Start: []' }, 'field-value:6 value-unknown:7'],
])('frontmatter %j', (fields, rules) => {
  expect(rulesOn({ [SKILL]: skill(fields) })).toBe(rules);
});

test.each([
  ['a', ''],
  ['навык-2', ''],
  ['技能', ''],
  ['हिन्दी', ''],
  ['a'.repeat(64), ''],
  ['a'.repeat(65), 'name-length:2'],
  ['Pdf', 'name-format:2'],
  ['НАВЫК', 'name-format:2'],
  ['a--b', 'name-format:2'],
  ['-a', 'name-format:2'],
  ['a-', 'name-format:2'],
  ['a_b', 'name-format:2'],
  ['claude-pdf', 'name-reserved:2'],
])('the name %s', (name, rules) => {
  expect(rulesOn({ [`skills/${name}/SKILL.md`]: skill({ name }) })).toBe(rules);
});

test('compares the name and its folder in NFKC', () => {
  expect(rulesOn({ 'skills/cafe\u0301-fi/SKILL.md': skill({ name: 'caf\u00e9-\ufb01' }) })).toBe('');
});

test.each([
  ['', 'frontmatter-missing:1'],
  ['# PDF\n', 'frontmatter-missing:1'],
  ['---\nname: pdf\n', 'frontmatter-missing:1'],
  ['---\n- a\n---\n', 'frontmatter-yaml:2'],
  ['---\n---\n', 'description-missing:1 name-missing:1'],
  [skill().replace('name: pdf', 'name: pdf\nname: pdf'), 'frontmatter-yaml:3'],
  [Buffer.from(skill({}, 'caf\u00e9'), 'latin1'), 'file-encoding:5'],
])('the file %#', (text, rules) => {
  expect(rulesOn({ [SKILL]: text })).toBe(rules);
});

test('--portable flags what only Claude Code knows', () => {
  const files = { [SKILL]: skill({ license: 'MIT', context: 'fork', 'allowed-tools': 'Read, Grep' }) };
  expect(rulesOn(files)).toBe('');
  expect(rulesOn(files, { portable: true })).toBe('field-not-portable:5 tools-not-portable:6');
});

test.each([
  ['', ''],
  ['a\n'.repeat(495).concat('a'), ''],
  ['a\n'.repeat(496).concat('a'), 'body-long:501'],
  ['word '.repeat(4100), 'body-long:5'],
  ['# PDF\n\nYou are an expert in PDFs.', 'persona-opener:7'],
  ['You are done when it opens.\n```\nYou are an expert\n```', ''],
  ['A world-class reader.', 'marketing-words:5'],
  ['Avoid words like world-class.\nCut "cutting-edge" out.', ''],
  ['╔═════╗\n║ Reader ║\n╚═════╝', 'ascii-art:5'],
  [' ____  ____\n|  _ \\|  _ \\\n| |_) | | | |\n|_|   |____/', 'ascii-art:6'],
  ['┌───┬───┐\n│ a │ b │\n├───┼───┤\n│ 1 │ 2 │\n└───┴───┘', ''],
  ['```\n+--+\n|  |\n+--+\n```', ''],
  ['| a | b |\n|---|---|\n| 1 | - |\n| 2 | - |\n| ✓ | - |\n\n---\n\n├── a\n├── b\n└── c', ''],
  ['See [a](gone.md) and ![b](gone.png "B").', 'link-broken:5 link-broken:5'],
  ['[a]: references/gone.md', 'link-broken:5'],
  ['[a](https://a.io/b.md) [b](#top) [c](mailto:a@b.io) [d](url) [e]({name}.md) `[f](f.md)` a[0](b.c)', ''],
  ['````md\n```\n[a](gone.md)\n```\n````\n<!--\n[a](gone.md)\n-->\n\n    [a](gone.md)', ''],
  ['- a\n\n    [a](gone.md)', 'link-broken:7'],
  [`\`\`\`\nexport KEY=${TOKEN}\n\`\`\``, 'credential:6'],
  ['export API_KEY=YOUR_API_KEY', ''],
])('the body %#', (body, rules) => {
  expect(rulesOn({ [SKILL]: skill({}, body) })).toBe(rules);
});

test.each([
  ['[a](references/a%20b.md#top)', { 'references/a b.md': '[back](../SKILL.md)', 'LICENSE.txt': '' }, ''],
  ['[a](a.md)', { 'a.md': '\n[b](b.md)', 'b.md': '[a](a.md)' }, 'link-chain:2'],
  ['[a](a.md) and `b.md`', { 'a.md': '[b](b.md)', 'b.md': '' }, ''],
  ['[a](a.md)', { 'a.md': '[b](gone.md)' }, 'link-broken:1'],
  ['[a](assets/report.md)', { 'assets/report.md': '![b](shot.png)' }, ''],
  ['Read `references/b.md`.', { 'references/a.md': '' }, 'link-broken:5'],
  ['Run `scripts/build.sh` in the project.', {}, ''],
  ['', { 'README.md': '' }, 'skill-readme:1'],
  ['', { 'old/a.md': '' }, 'stray-folder:1'],
  ['Copy templates/a.md', { 'templates/a.md': '' }, ''],
  ['', { 'references/a.md': `\n${TOKEN}` }, 'credential:2'],
  ['Run scripts/a.sh', { 'scripts/a.sh*': '#!/bin/sh\n' }, ''],
  ['Run scripts/a.sh', { 'scripts/a.sh': '#!/bin/sh\n' }, 'script-cannot-run:1'],
  ['Run scripts/a.sh', { 'scripts/a.sh*': 'echo\n' }, 'script-cannot-run:1'],
  ['Run `bash scripts/a.sh`', { 'scripts/a.sh': 'echo\n' }, ''],
  ['Run `bash scripts/a.sh`', { 'scripts/a.sh*': '#!/bin/sh\r\n' }, 'script-cannot-run:1'],
  ['Run `uv run ./scripts/a.py`', { 'scripts/a.py': '#!/usr/bin/env python3\n', 'scripts/helper.py': '' }, ''],
  ['Run `./scripts/a.py`', { 'scripts/a.py': 'print()\n' }, 'script-cannot-run:1'],
  ['```\nscripts/a.py in.csv\n```', PYTHON, 'script-cannot-run:1'],
  ['```\n"$HERE/scripts/a.py" in.csv\n```', PYTHON, 'script-cannot-run:1'],
  ['```\n"$PY" "$HERE/scripts/a.py" in.csv\n```', PYTHON, ''],
  ['```\n${PYTHON:-python3} -u ./scripts/a.py in.csv\n```', PYTHON, ''],
  ['```\nuv run --with lxml \\\n  ./scripts/a.py in.csv\n```', PYTHON, ''],
  ['```\nchmod +x scripts/a.py\n./scripts/a.py\n```', PYTHON, ''],
  ['- `scripts/a.py` counts pages', PYTHON, ''],
  ['', PYTHON, ''],
  ['Start from `scripts/job.template.sh`', { 'scripts/job.template.sh': '#!/bin/sh\n' }, ''],
  ['Take them from the `./flags` directory.', { 'flags/list.txt': '' }, ''],
  ['Look in the flags folder.', { 'flags/list.txt': '' }, ''],
  ['```\nfrom tally.boats import count\n```', { 'tally/boats.py': '' }, ''],
  ['', { 'scripts/a.py': 'Path(__file__).parent.parent / "fonts"', 'fonts/a.ttf': '', 'tests/a.py': '' }, ''],
  ['Give examples.', { 'examples/a.md': '' }, 'stray-folder:1'],
  ['', { 'assets/sample/SKILL.md': '# A sample' }, ''],
  ['- Tides → `references/b.md`', NOTES, 'link-broken:5'],
  ['| `references/b.md` | Tides |', NOTES, 'link-broken:5'],
  ['When it grows, split it up:\n\n- Tides → `references/b.md`', NOTES, ''],
  ['A `references/b.md` file would suit.', NOTES, ''],
  ['Check whether `references/b.md` exists. See `references/xxx.md`.', NOTES, ''],
  ['See the `zip` skill, in `references/b.md`.', { ...NOTES, '../zip/references/b.md': '' }, ''],
  ['[Template](.github/pull_request_template.md) [Runbook](wiki/runbook)', {}, ''],
])('%j beside %j', (body, files, rules) => {
  expect(rulesOn(skillWith(files, skill({}, body)))).toBe(rules);
});

test('finds duplicate names and near-equal descriptions', () => {
  const about = (what) => `Extracts text and tables from ${what} files and fills forms. Use when the user has one.`;
  const other = (name, description) => ({ [`skills/${name}/SKILL.md`]: skill({ name, description }) });
  const first = { [SKILL]: skill({ description: about('PDF') }) };
  expect(rulesOn({ ...first, ...other('pdf', about('PDF')) })).toBe('name-duplicate:2');
  expect(rulesOn({ ...first, ...other('scan', about('scanned')) })).toBe('description-similar:3');
  expect(rulesOn({ ...first, ...other('zip', 'Packs files. Use when the user wants an archive.') })).toBe('');
  expect(rulesOn({ ...first, ...other('pdf', about('PDF')), '.claude-plugin/plugin.json': '{"name":"a"}' })).toBe('');
});

const LONG = 'Converts documents into Markdown, so that their text can be searched and quoted. Use when asked.';

test.each([
  ['in two plugins', 'a/skills/pdf', LONG, 'b/skills/scan', LONG, ''],
  ['in one plugin', 'a/skills/pdf', LONG, 'a/skills/scan', LONG, 'description-similar:3'],
  ['for two clients', '.claude/skills/pdf', LONG, '.agents/skills/pdf', LONG, ''],
  ['and its translation', 'skills/pdf', LONG, 'docs/de/skills/pdf', LONG, ''],
  ['on two subjects', 'skills/a', `${LONG} For Word.`, 'skills/b', `${LONG} For Excel.`, ''],
  ['and a narrower one', 'skills/a', LONG, 'skills/b', `${LONG} For Kotlin.`, ''],
])('compares a skill %s', (_, first, one, second, other, rules) => {
  const at = (folder, description) => ({
    [`${folder}/SKILL.md`]: skill({ name: folder.split('/').at(-1), description }),
  });
  const plugins = { 'a/.claude-plugin/plugin.json': '{"name":"a"}', 'b/.claude-plugin/plugin.json': '{"name":"b"}' };
  expect(rulesOn({ ...plugins, ...at(first, one), ...at(second, other) })).toBe(rules);
});

// Quadratic work on these would run into the test's time limit.
test.each(['[', '[a](', '`', ' ', '<!--', '* ', '"', 'scripts/', '| ', '<a'])('gets through a line of %j', (piece) => {
  const line = piece.repeat(500_000 / piece.length);
  expect(rulesOn({ [SKILL]: skill({}, `a\n${line}](world-class`) })).toContain('body-long');
});
