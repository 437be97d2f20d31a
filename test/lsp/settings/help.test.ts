import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchRepo } from '../../support/scratch';
import { edited, startEditor, uriOf } from '../client';

const FILES = {
  policy: '.mault/policy.yaml',
  task: '.mault/current-task.json',
  rulebook: 'docs/mault.yaml',
  other: 'a.yaml',
};
const repo = scratchRepo({ [FILES.policy]: 'roles: { docs: { extends: worker } }\n' });
let editor;
beforeAll(async () => {
  editor = await startEditor({ env: repo.env, folders: [repo.root] });
  for (const file of Object.values(FILES)) await editor.open(uriOf(repo.root, file), '');
});
afterAll(() => editor.stop());

/** The cursor is at the caret. */
function ask(method, kind, typed) {
  const uri = uriOf(repo.root, FILES[kind]);
  const lines = typed.slice(0, typed.indexOf('‸')).split('\n');
  editor.type(uri, { text: typed.replace('‸', '') });
  const position = { line: lines.length - 1, character: lines.at(-1).length };
  return editor.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
}

test.each([
  ['policy', '‸', ['version', 'checks', 'roles'], []],
  ['policy', 'version: 1\nch‸\nchime: true\n', ['checks'], ['version', 'chime']],
  ['policy', 'queue:\r\n  repo: a/b\r\n  ‸\r\nchime: true', ['backend'], ['repo', 'checks']],
  ['policy', 'queue:\n  repo: a/b\n‸', ['checks'], ['backend', 'queue']],
  ['policy', 'queue:\n  backend: ‸\nchime: true', ['local', 'github'], ['repo']],
  ['policy', 'queue: { repo: a/b, backend: g‸ }', ['local', 'github'], ['repo']],
  ['policy', 'queue: {\n  repo: "a, b: [", ‸\n}', ['backend'], ['repo', 'local']],
  ['policy', 'chime: ‸ # ring', ['true', 'false'], []],
  ['policy', 'roles:\n  ‸', ['worker', 'docs'], []],
  ['policy', 'roles:\n  mine:\n    extends: ‸', ['worker', 'docs'], []],
  ['policy', 'roles:\n  mine:\n    can: [git.push, ‸]', ['git.commit'], ['extends']],
  ['policy', 'roles:\n  mine:\n    can:\n    - git.push\n    - git.‸', ['git.commit'], ['extends']],
  ['policy', 'rules:\n  - id: a\n    command: "curl https://x"\n    ‸', ['instead'], ['id', 'command']],
  ['policy', "rules:\n  - id: a\n    instead: don't [ever], {no}\n  - ‸", ['id', 'instead'], []],
  ['policy', 'rules:\n  - instead: |\n      Ask first: it is shared.\n    requires:\n      - ‸', ['file'], ['id']],
  ['policy', 'lint:\n  disable: [‸', ['body-long'], []],
  ['task', '{\n  "id": 1,\n  "‸"\n}', ['role', 'zone'], ['id']],
  ['task', '{"budget":{"files":3,‸}}', ['loc'], ['files', 'role']],
  ['task', '{ "zone": ["a"], "role": "‸" }', ['worker', 'docs'], ['zone']],
  ['rulebook', '\uFEFFlevel: ‸', ['gentle', 'balanced', 'full'], []],
  ['rulebook', '---\ngates: { test: ‸ }', ['block', 'warn', 'off'], ['error']],
  ['rulebook', 'detectors:\n  monolith_detection:\n    thresholds:\n      ‸', ['maxFunctionLoc'], ['enabled']],
  ['rulebook', 'rules:\n  mine:\n    assertions:\n      - type: ‸', ['forbidden_pattern'], []],
  ['rulebook', 'testPyramid:\n  layers:\n    - { name: unit, test: "t/{name}.ts", ‸', ['source'], ['name', 'layers']],
])('in the %s, %j', async (kind, typed, offered, leftOut) => {
  const labels = (await ask('completion', kind, typed)).map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => leftOut.includes(label))).toEqual([]);
  expect(new Set(labels).size).toBe(labels.length);
});

test.each([
  ['policy', 'queue:\n  ba‸', 'backend', 'queue:\n  backend: '],
  ['policy', 'ch‸ek: [a]', 'checks', 'checks: [a]'],
  ['policy', 'roles: { a: { can: [git.p‸, git.tag] } }', 'git.push', 'roles: { a: { can: [git.push, git.tag] } }'],
  ['task', '{ "ro‸" }', 'role', '{ "role":  }'],
  ['task', '{ "role": "w‸', 'worker', '{ "role": "worker"'],
  ['task', '{ "version": ‸}', '1', '{ "version": 1}'],
])('in the %s, %j completed to %s', async (kind, typed, label, expected) => {
  const { textEdit } = (await ask('completion', kind, typed)).find((item) => item.label === label);
  expect(edited(typed.replace('‸', ''), { changes: { any: [textEdit] } })).toBe(expected);
});

test('a key is described when it is offered and under the pointer', async () => {
  const [first] = await ask('completion', 'policy', 'queue:\n  ‸');
  expect(first).toMatchObject({ label: 'backend', documentation: 'Where tasks are kept' });
  expect((await ask('hover', 'policy', 'queue:\n  back‸end: local')).contents.value).toBe('Where tasks are kept');
  expect(await ask('hover', 'policy', 'queue:\n  backend: lo‸cal')).toBeNull();
});

test('a comment and any other file get nothing', async () => {
  expect(await ask('completion', 'policy', '# queue: ‸')).toBeNull();
  expect(await ask('completion', 'other', '‸')).toBeNull();
});
