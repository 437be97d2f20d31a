import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { put, read, scratchRepo } from '../../support/scratch';
import { findingsOf, startEditor, until, uriOf } from '../client';
import { ANY, CLEAN, LOGIC, long, skill } from '../samples';

let editor;
beforeAll(async () => {
  editor = await startEditor({ env: scratchRepo().env, args: ['--stdio'] });
});
afterAll(async () => {
  expect(editor.heard('window/showMessage').filter(({ type }) => type === 1)).toEqual([]);
  expect(await editor.stop()).toBe(0);
});

function project(files) {
  const repo = scratchRepo(files);
  editor.folders([repo.root]);
  return { ...repo, uri: (file) => uriOf(repo.root, file) };
}

const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const places = (diagnostics) => diagnostics.map(({ code, range }) => `${code}:${range.start.line + 1}`);

describe("the findings are the command line's", () => {
  const RULEBOOK = `level: full
overcrowdedFolders: { maxFiles: 4 }
configChaos: { requiredConfigs: [.editorconfig] }
deprecatedPatterns: [{ id: no-var, pattern: '^var ' }, { id: broken, pattern: '(' }]
`;
  const FILES = {
    'docs/mault.yaml': RULEBOOK,
    '.mault/policy.yaml': 'lint: { enable: [link-broken] }\n',
    '.gitignore': 'ignored/\n',
    'ignored/a.ts': ANY,
    'dist/a.ts': ANY,
    'src/any.ts': ANY,
    'src/any_old.ts': ANY,
    'src/crlf é #1 100%.ts': `// one\r\nvar a = '😀😀', b = 'https://api.example.com';\r\n`,
    'src/bom.ts': `\uFEFF${ANY}`,
    'src/broken.py': 'def (\n',
    'src/long.ts': long('render'),
    'src/total.ts': LOGIC,
    'test/total.test.ts': "import '../src/total';\n",
    'notes.bak': '',
    '.claude/skills/forms/SKILL.md': `${skill('Forms')}See [more](references/more.md).\n`,
    '.claude/skills/forms/references/more.md': 'See [it](gone.md).\n',
    '.claude/agents/a.md': '---\nname: twin\ndescription: Reviews code.\n---\nReview.\n',
    '.claude/agents/b.md': '---\nname: twin\ndescription: Writes plans.\ntool: Read\n---\nPlan.\n',
  };

  test('for each open file, for the whole project, and for texts that are not saved', async () => {
    const repo = project(FILES);
    const expected = await findingsOf(repo);
    const rules = new Set(expected.map((line) => line.match(/ (?:error|warning) (\S+)/)[1]));
    const kinds = [
      'missing-test',
      'overcrowded-folder',
      'missing-config',
      'rulebook-pattern',
      'name-duplicate',
      'link-broken',
    ];
    expect([...rules]).toEqual(expect.arrayContaining(kinds));

    for (const file of Object.keys(FILES)) {
      await editor.open(repo.uri(file), FILES[file].replace('\uFEFF', ''));
      const ofFile = (line) => line.startsWith(`${file}:`);
      expect(editor.findingsIn(repo.root).filter(ofFile), file).toEqual(expected.filter(ofFile));
      editor.close(repo.uri(file));
    }
    await until(() => editor.findingsIn(repo.root)).toEqual(
      expected.filter((line) => line.includes('rulebook-pattern')),
    );

    const tally = await editor.run({ command: 'mault.checkProject', arguments: [{ uri: repo.uri('') }] });
    expect(editor.findingsIn(repo.root)).toEqual(expected);
    expect(tally.errors + tally.warnings).toBe(expected.length);
    expect(tally.files).toBe(new Set(expected.map((line) => line.split(':')[0])).size);

    const drafts = {
      'src/any.ts': CLEAN,
      'src/new.ts': ANY + LOGIC,
      'test/long.test.ts': "import '../src/long';\n",
      '.claude/agents/a.md': '---\nname: other\ndescription: Reviews code.\n---\nReview.\n',
      '.claude/skills/new/SKILL.md': skill('wrong'),
      'agents/loose.md': '---\nname: Loose One\ndescription: Roams.\n---\nRoam.\n',
    };
    const twin = scratchRepo({ ...FILES, ...drafts });
    for (const [file, text] of Object.entries(drafts)) await editor.open(repo.uri(file), text);
    await until(() => editor.findingsIn(repo.root)).toEqual(await findingsOf(twin));
    for (const file of Object.keys(drafts)) editor.close(repo.uri(file));
    await until(() => editor.findingsIn(repo.root)).toEqual(expected);

    await editor.run({ command: 'mault.clearProject' });
    expect(editor.findingsIn(repo.root)).toEqual(expected.filter((line) => line.includes('rulebook-pattern')));
  });

  test('less the baseline, which follows moved code and no namesake, and is never written', async () => {
    const moved = `${ANY}export const one = 1;\nexport const two = 2;\n`;
    const repo = project({ 'a.ts': long('render'), 'b.ts': moved, 'c.ts': CLEAN, 'd.ts': long('draw', 90) });
    await editor.open(repo.uri('a.ts'));
    await repo.mault(['check', '--baseline']);
    await until(() => editor.rules(repo.uri('a.ts'))).toEqual([]);
    repo.git('add', '-A');
    repo.git('commit', '-qm', 'Accept');
    const recorded = read(repo.root, 'docs/mault-baseline.jsonl');

    expect(await editor.change(repo.uri('a.ts'), `\n\n${long('render')}`)).toEqual([]);
    expect((await editor.change(repo.uri('a.ts'), long('render', 81)))[0].message).toContain('It was 82.');
    expect(codes(await editor.open(repo.uri('c.ts'), long('draw') + moved))).toEqual([
      'function-length',
      'type-safety',
    ]);
    put(repo.root, { 'd.ts': CLEAN });
    editor.changedOnDisk(repo.uri('d.ts'));
    await until(() => editor.rules(repo.uri('c.ts'))).toEqual(['type-safety']);
    await editor.open(repo.uri('b.ts'), '');
    await until(() => editor.rules(repo.uri('c.ts'))).toEqual([]);

    // What a commit has fixed cannot come back.
    editor.close(repo.uri('c.ts'));
    expect(await editor.change(repo.uri('b.ts'), moved)).toEqual([]);
    put(repo.root, { 'b.ts': CLEAN });
    repo.git('commit', '-qam', 'Fix');
    await until(() => editor.rules(repo.uri('b.ts'))).toEqual(['type-safety']);
    expect(read(repo.root, 'docs/mault-baseline.jsonl')).toBe(recorded);
  });
});

describe('an open text', () => {
  let repo;
  beforeAll(() => {
    repo = project({
      'a.ts': CLEAN,
      '.gitignore': 'ignored/\n.claude/\n',
      '.claude/skills/own/SKILL.md': skill('Own'),
    });
  });

  test('is marked at the token, in UTF-16 units, whatever its line ends', async () => {
    const line = "const é = ['😀', 'https://api.example.com'];";
    const start = line.indexOf("'https");
    await editor.open(repo.uri('a.ts'));
    for (const end of ['\n', '\r\n', '\r']) {
      const [{ range, source }] = await editor.change(repo.uri('a.ts'), `// 😀${end}${line}${end}`);
      expect([source, range.start.line, range.end.line]).toEqual(['mault', 1, 1]);
      expect(range.start.character - start).toBeOneOf([0, 1]);
      expect(line.slice(range.start.character, range.end.character)).toMatch(/^'?https:\/\/api.example.com'?$/);
    }
  });

  test('typed key by key ends with the findings of its last version', async () => {
    const uri = repo.uri('typed.ts');
    await editor.open(uri, '');
    const versions = [...ANY].map((text, character) => {
      const at = { line: 0, character };
      return editor.type(uri, { range: { start: at, end: at }, text });
    });
    expect(codes(await editor.answerTo(uri, versions.at(-1)))).toEqual(['type-safety']);
    const told = editor.heard('textDocument/publishDiagnostics').filter((params) => params.uri === uri);
    expect(told.map(({ version }) => version)).toEqual(told.map(({ version }) => version).sort((a, b) => a - b));
  });

  test('is judged under any spelling of its URI, and answered in that spelling', async () => {
    expect(codes(await editor.open(`file://${repo.root}/%5Bid%5D/%c3%a9%40.ts`, ANY))).toEqual(['type-safety']);
    expect(codes(await editor.open(`file://localhost${repo.root}/[id]/b.ts`, ANY))).toEqual(['type-safety']);
    expect(codes(await editor.open(`untitled:${repo.root}/c.ts`, ANY))).toEqual(['type-safety']);
  });

  test('that git ignores is not checked, but a skill there is linted as if it were named', async () => {
    expect(await editor.open(repo.uri('ignored/new.ts'), ANY)).toEqual([]);
    expect(codes(await editor.open(repo.uri('.claude/skills/own/SKILL.md')))).toContain('name-format');
  });

  test('that is no file of a project is passed over', async () => {
    const stranger = scratchRepo({ 'a.ts': ANY });
    const uris = [
      'untitled:Untitled-1',
      `git:${repo.root}/a.ts?HEAD`,
      'no uri',
      repo.uri('.git/x.ts'),
      uriOf(stranger.root, 'a.ts'),
    ];
    for (const uri of uris) void editor.open(uri, ANY);
    await editor.open(repo.uri('last.ts'), ANY);
    for (const uri of uris) expect([editor.shown.get(uri), await editor.actions(uri, 0)]).toEqual([undefined, []]);
  });
});

describe('the settings', () => {
  let repo;
  beforeAll(async () => {
    repo = project({ 'a.ts': ANY, '.claude/skills/forms/SKILL.md': skill('wrong'), 'docs/mault.yaml': '' });
    for (const file of ['.mault/policy.yaml', '.mault/current-task.json', 'docs/mault.yaml'])
      await editor.open(repo.uri(file), '');
  });

  test.each([
    ['.mault/policy.yaml', 'version: 1\nchecks: [a\nchime: true\n', ['policy:3']],
    [
      '.mault/policy.yaml',
      'chim: true\r\nqueue:\r\n  backend: gitlab\r\nretentionDays: x\r\n',
      ['policy:1', 'policy:3', 'policy:4'],
    ],
    ['.mault/policy.yaml', 'roles:\n  docs:\n    extends: wroker\n', ['policy:3']],
    ['.mault/policy.yaml', 'lint:\n  disable:\n    - body-long\n    - body-lnog\n', ['policy:4']],
    [
      '.mault/policy.yaml',
      'rules:\n- { id: a, command: ssh, instead: Ask., examples: { match: [ssh a,\n ls] } }',
      ['policy:3'],
    ],
    ['.mault/policy.yaml', '\uFEFFversion: 1\n', []],
    ['.mault/policy.yaml', 'version: 1\nchecks: &all\n  - a\n  - *all\n', ['policy:4']],
    ['.mault/policy.yaml', 'checks: &all [&all a, *all]\npostMergeChecks: &more [b]\ngenerated: *more\n', []],
    ['.mault/current-task.json', '{\n  "role": "wroker"\n}', ['task-file:2']],
    ['.mault/current-task.json', '{\n  "role": "worker",\n}', ['task-file:3']],
    [
      '.mault/current-task.json',
      '{\n"role": "worker",\n"zone": ["../x"],\n"budget": { "loc": -1 }}',
      ['task-file:3', 'task-file:4'],
    ],
    ['.mault/current-task.json', '{ "role": "worker" }', []],
    ['docs/mault.yaml', 'version: 1\nlevel: [\n', ['rulebook:3']],
    ['docs/mault.yaml', '- a list\n', ['rulebook:1']],
    ['docs/mault.yaml', 'gates: &gates\n  test: *gates\n', ['rulebook:2']],
    ['docs/mault.yaml', 'level: hard\n\ndeprecatedPatterns:\n  - pattern: "("\n', ['rulebook:1', 'rulebook-pattern:4']],
    ['docs/mault.yaml', 'level: full\n', []],
  ])('%s holding %j', async (file, text, expected) => {
    expect(places(await editor.change(repo.uri(file), text))).toEqual(expected);
  });

  test('a text that is nested deeper than its parser can follow is a diagnostic too', async () => {
    const text = '['.repeat(50_000);
    for (const file of ['.mault/current-task.json', '.mault/policy.yaml', 'docs/mault.yaml'])
      expect(await editor.change(repo.uri(file), text), file).toMatchObject([{ severity: 1 }]);
  });

  test('a pattern that never ends is named at its line, and the other rules go on', async () => {
    const slow = project({ 'docs/mault.yaml': "\ndeprecatedPatterns: [{ pattern: '(a+)+$' }]\n" });
    expect(codes(await editor.open(slow.uri('a.ts'), `${ANY}// ${'a'.repeat(60)}!`))).toEqual(['type-safety']);
    await until(() => places(editor.shown.get(slow.uri('docs/mault.yaml')) ?? [])).toEqual(['rulebook-pattern:2']);
  });

  test.each([
    ['docs/mault.yaml', 'a.ts', 'rulebook:2', 'version: 1\n\tlevel: x\n', 'typeSafety: false\n'],
    ['docs/mault-baseline.jsonl', 'a.ts', 'baseline:2', '{"version":1}\n<<<<<<< HEAD\n'],
    [
      '.mault/policy.yaml',
      '.claude/skills/forms/SKILL.md',
      'policy:1',
      'lint: 3\n',
      'lint: { disable: [name-folder] }\n',
    ],
  ])('%s, broken on the disk, is a diagnostic until it is mended', async (file, subject, fault, broken, quiet) => {
    editor.close(repo.uri(file));
    const found = await editor.open(repo.uri(subject));
    expect(found).toHaveLength(1);
    put(repo.root, { [file]: broken });
    await until(() => places(editor.shown.get(repo.uri(file)) ?? [])).toEqual([fault]);
    expect(await editor.change(repo.uri(subject), readFileSync(join(repo.root, subject), 'utf8'))).toEqual([]);
    if (quiet) {
      put(repo.root, { [file]: quiet });
      await until(() => editor.rules(repo.uri(file))).toEqual([]);
      expect(editor.rules(repo.uri(subject))).toEqual([]);
    }
    rmSync(join(repo.root, file));
    await until(() => editor.shown.get(repo.uri(subject))).toEqual(found);
    await until(() => editor.rules(repo.uri(file))).toEqual([]);
    editor.close(repo.uri(subject));
  });
});
