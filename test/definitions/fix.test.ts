import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read, scratchRepo } from '../support/scratch';
import { AGENT, agent, SKILL, skill, TOKEN } from './samples';

const MESSY = skill(
  { name: 'PDF # as shown', description: 'Use when: it says "hi"', metadata: '\n  # why\n  version: 1.10 # old' },
  'Text  \n\n---\nname: PDF',
);
const FENCED = '```sh\nls\n```';
const TIDY = MESSY.replace('PDF #', 'pdf #')
  .replace('Use when: it says "hi"', '"Use when: it says \\"hi\\""')
  .replace('1.10', '"1.10"');

test.each([
  [SKILL, MESSY, TIDY],
  [SKILL, skill({ name: undefined }), skill()],
  [SKILL, skill({ name: '' }), skill()],
  [SKILL, `\n\n${skill().replace('name', 'Name')}`, skill()],
  [SKILL, skill({ metadata: '\n\tbeta: true' }), skill({ metadata: '\n  beta: "true"' })],
  [SKILL, skill({ description: 'Use when: a\n  or b' }), skill({ description: '"Use when: a\n  or b"' })],
  [SKILL, skill({ 'argument-hint': '[a] [b]' }), skill({ 'argument-hint': '"[a] [b]"' })],
  ['skills/2048/SKILL.md', skill({ name: 2048 }), skill({ name: '"2048"' })],
  [AGENT, agent({ 'allowed-tools': 'read, Bash(read) # read' }), agent({ tools: 'Read, Bash(read) # read' })],
  [SKILL, `\`\`\`markdown\n${skill({ name: undefined }, FENCED)}\`\`\`\n`, skill({}, FENCED)],
  [SKILL, `\`\`\`yaml\n${skill({}, `\`\`\`\n${FENCED}`)}`, skill({}, FENCED)],
  [SKILL, `\`\`\`markdown\n${skill({}, FENCED)}`, skill({}, FENCED)],
  [SKILL, skill({ metadata: '\n\u00a0\u00a0a:\u00a0b\u00a0c' }), skill({ metadata: '\n  a: b\u00a0c' })],
  [AGENT, agent().replaceAll(': ', ':\u00a0'), agent()],
  [AGENT, agent({ model: 'Sonnet', max_turns: 3 }), agent({ model: 'sonnet', maxTurns: 3 })],
])('mends %s, case %#, once and for all', async (path, before, after) => {
  const { root, mault } = scratchRepo({ [path]: before }, { commit: false });
  expect(await mault(['lint', '--fix', '--strict'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Fixed/),
  });
  expect(read(root, path)).toBe(after);
  expect((await mault(['lint', '--fix'])).stdout).toBe('0 errors, 0 warnings\n');
});

test.each([
  [AGENT, agent({ tools: 'Read', 'allowed-tools': 'Grep' })],
  [AGENT, agent({ tools: '[Read, Grep' })],
  [SKILL, skill({ name: '>-\n  Other' })],
  [SKILL, '---\n{ description: Use when asked }\n---\n'],
  [SKILL, Buffer.from(skill({ name: 'PDF' }, 'caf\u00e9'), 'latin1')],
  ['skills/My Pdf/SKILL.md', skill()],
  ['SKILL.md', skill()],
])('leaves %s, case %#, to its author', async (path, content) => {
  const { root, mault } = scratchRepo({ [path]: content }, { commit: false });
  expect((await mault(['lint', '--fix'])).code).toBe(1);
  expect(readFileSync(join(root, path))).toEqual(Buffer.from(content));
});

const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

test.each([
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(windows(text))],
  ['UTF-16LE', (text) => Buffer.from(windows(text), 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(windows(text), 'utf16le').swap16()],
  ['mixed line ends', (text) => Buffer.from(text.replace('shown\n', 'shown\r\n').trimEnd())],
])('reads %s as a clean file, and keeps it so', async (_, encode) => {
  const { root, mault } = scratchRepo({ [SKILL]: MESSY }, { commit: false });
  const plain = await mault(['lint', '--json']);
  writeFileSync(join(root, SKILL), encode(MESSY));
  chmodSync(join(root, SKILL), 0o640);
  expect(await mault(['lint', '--json'])).toEqual(plain);
  await mault(['lint', '--fix']);
  expect(readFileSync(join(root, SKILL))).toEqual(encode(TIDY));
  expect(statSync(join(root, SKILL)).mode & 0o777).toBe(0o640);
});

test('writes through a link, and mends backslashes in links', async () => {
  const { root, mault } = scratchRepo({ 'kept.txt': skill({}, '[a](references\\a.md)') });
  put(root, { '.claude/skills/pdf/references/a.md': '' });
  symlinkSync(join(root, 'kept.txt'), join(root, SKILL));
  await mault(['lint', '--fix']);
  expect(lstatSync(join(root, SKILL)).isSymbolicLink()).toBe(true);
  expect(read(root, 'kept.txt')).toBe(skill({}, '[a](references/a.md)'));
});

test.each([
  ['LF', (text) => text],
  ['CRLF', windows],
])('--dry-run prints a diff that git applies to a file with %s, and writes nothing', async (_, save) => {
  const { root, base, git, mault } = scratchRepo({ [SKILL]: save(MESSY) });
  const { stdout, code } = await mault(['lint', '--fix', '--dry-run']);
  expect([code, git('status', '--porcelain')]).toEqual([1, '']);
  put(base, { patch: stdout });
  git('apply', join(base, 'patch'));
  expect(read(root, SKILL)).toBe(save(TIDY));
});

test('does not mend what is switched off', async () => {
  const { root, mault } = scratchRepo({ [SKILL]: skill({ name: 'other' }) });
  expect((await mault(['lint', '--fix', '--disable', 'name-folder'])).code).toBe(0);
  expect(read(root, SKILL)).toContain('name: other');
});

test('prints no credential, in a finding or in the diff', async () => {
  const { mault } = scratchRepo({ [SKILL]: skill({ name: `${'a '.repeat(25)}${TOKEN}`, context: TOKEN }) });
  const { stdout, stderr } = await mault(['lint', '--fix', '--dry-run', '--json']);
  expect(JSON.parse(stdout).findings.map(({ rule }) => rule)).toContain('credential');
  expect(stderr).toContain('+name: pdf');
  expect((stdout + stderr).toLowerCase()).not.toContain(TOKEN.slice(4, 10).toLowerCase());
});

test.each([[[]], [['--dry-run']]])('a new name comes with what refers to the old one, given %j', async (flags) => {
  const { mault } = scratchRepo({
    [SKILL]: skill({ name: 'pdf-tools' }),
    'skills/zip/SKILL.md': skill({ name: 'pack', description: 'Packs files. Use for archives.' }),
    'skills/tar/SKILL.md': skill({ name: 'unused-name', description: 'Use for tapes.' }),
    [AGENT]: agent({ skills: '[pdf-tools, pack]' }),
    '.gitignore': '*.local.json\n',
    '.claude/settings.local.json': '{ "permissions": { "allow": ["Skill(pdf-tools)"] } }',
    'README.md': 'Type /kit:pdf-tools.\nNot my-pdf-tools or lib/pdf-tools.\nWe pack it all.\nThe pack skill.\n',
  });
  expect((await mault(['lint', '--fix', ...flags])).stdout).toContain(
    [
      'The skill "pdf-tools" becomes "pdf". These still refer to the old name:',
      `  ${AGENT}:4`,
      '  README.md:1',
      '  .claude/settings.local.json:1',
      'The skill "unused-name" becomes "tar". Nothing here refers to the old name.',
      'The skill "pack" becomes "zip". These still refer to the old name:',
      `  ${AGENT}:4`,
      '  README.md:4\n',
    ].join('\n'),
  );
});
