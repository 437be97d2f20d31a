import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { put, ROOT, scratchFolder } from '../support/scratch';
import { makeShop } from '../support/shop';
import { refusalOf } from '../support/verdicts';

const TASK = '.mault/current-task.json';
const POLICY = '.mault/policy.yaml';

const SAVED = {
  'with a BOM and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'as UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'as UTF-16BE without a BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe('files as people save and type them', () => {
  const shop = makeShop();
  const CLEAN = 'worker may not write docs/a.md: task 101 covers src/cart/**, test/**, and it writes also NEWS.';
  const task = (fields) =>
    JSON.stringify({ id: '101', role: 'worker', zone: ['src/cart/**', 'test/**'], ...fields }, null, 2);
  const policy = 'version: 1\nroles:\n  worker:\n    write: [NEWS]\n';

  test.each(Object.entries(SAVED))('%s', async (_, save) => {
    put(shop.own, { [TASK]: save(task({})) });
    put(shop.main, { [POLICY]: save(policy) });
    expect((await shop.session().askWrite('docs/a.md')).stderr).toContain(CLEAN);
  });

  test.each([
    { role: ' Worker ' },
    { id: 101, version: '1' },
    { zone: 'src/cart/**, test/**' },
    { zone: ['./src/cart/**', '.\\test\\**'] },
    { budget: { files: '5' }, checks: 'npm test', base: null },
    { $schema: './schemas/task.schema.json', ticket: 'a key of our own' },
  ])('%j', (fields) => {
    put(shop.own, { [TASK]: task(fields) });
    put(shop.main, { [POLICY]: policy });
    expect(refusalOf(shop, 'touch docs/a.md').fact).toBe(CLEAN);
  });

  test.each(['', '# nothing yet\n', 'version: "1"\nroles:\nrules:\n', '---\nversion: 1.0\n'])(
    'the policy %j is complete',
    (text) => {
      put(shop.own, { [TASK]: task({}) });
      put(shop.main, { [POLICY]: text });
      expect(refusalOf(shop, 'git push origin main').rule).toBe('branch.protected');
    },
  );
});

describe('a broken file refuses with its line and a cure, and reading goes on', () => {
  const shop = makeShop();

  test.each([
    [
      POLICY,
      'version: 1\nprotectedBranchs: [main]\n',
      /policy.yaml:2: unknown key "protectedBranchs".*\n.*Did you mean "protectedBranches"/,
    ],
    [
      POLICY,
      'version: 1\nroles:\n  a:\n    agents: [a]\n    canot: [file.create]\n',
      /policy.yaml:5: .*\n.*Did you mean "cannot"/,
    ],
    [
      POLICY,
      'roles:\n  a:\n    cannot:\n      - git.push\n      - file.creat\n',
      /policy.yaml:5: .*\n.*Did you mean file.create/,
    ],
    [POLICY, 'version: 1\nchecks: []\nversion: 1\n', /policy.yaml:3: .*The key version stands twice/s],
    [POLICY, 'version: 1\nroles:\n\tworker: {}\n', /policy.yaml:3: not valid YAML/],
    [POLICY, 'version: 2\n', /policy.yaml:1: version is 2, which needs a newer mault/],
    [POLICY, 'roles:\n  a: { extends: testr }\n', /policy.yaml:2: there is no role "testr".*\n.*Did you mean tester/],
    [POLICY, 'roles:\n  a: { extends: b }\n  b: { extends: a }\n', /policy.yaml:3: roles go in a circle/],
    [POLICY, 'rules:\n  - id: a\n    command: x\n', /policy.yaml:2: rules.0.instead is missing/],
    [POLICY, 'rules:\n  - id: a\n    instead: x\n', /policy.yaml:2: rule a does not say what it refuses/],
    [POLICY, 'chime: often\n', /policy.yaml:1: chime must be true or false/],
    [POLICY, '- a list\n', /policy.yaml:1: the file must be a set of keys and values/],
    [TASK, '{\n"role": "worker",\n}', /current-task.json:3: not valid JSON/],
    [TASK, '', /current-task.json:1: is empty/],
    [
      TASK,
      '{\n"id": 1,\n"role": "wroker"\n}',
      /current-task.json:3: there is no role "wroker".*\n.*Did you mean worker/,
    ],
    [TASK, '{\n"role": "worker",\n"zones": ["src"]\n}', /current-task.json:3: unknown key "zones"/],
    [
      TASK,
      '{\n"role": "worker",\n"budget": { "loc": -1 }\n}',
      /current-task.json:3: budget.loc must be a whole number/,
    ],
    [TASK, '{\n"role": "worker",\n"zone": ["src",\n"../other"]\n}', /current-task.json:4: zone.1 must be relative/],
    [TASK, '{ "zone": "src" }', /current-task.json:1: role is missing/],
    [TASK, '{ "version": 2, "role": "worker" }', /needs a newer mault/],
  ])('%s holding %j', async (file, text, message) => {
    shop.setTask({});
    put(shop.main, { [POLICY]: 'version: 1\n' });
    put(file === TASK ? shop.own : shop.main, { [file]: text });
    const session = shop.session();
    const { code, stderr } = await session.askBash('ls');
    expect(code).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^BLOCKED \[error\] .*\nInstead: .*\n$/);
    expect((await session.ask('Read', { file_path: file })).code).toBe(0);
  });

  test('but secrets stay unread, the start explains, and Stop does not trap', async () => {
    put(shop.main, { [POLICY]: 'roles: [' });
    const session = shop.session();
    expect((await session.ask('Read', { file_path: '.env' })).rule).toBe('secret');
    expect(await session.start()).toMatchObject({ code: 0, stdout: expect.stringContaining('policy.yaml:1') });
    expect([(await session.stop()).code, (await session.stop({ stop_hook_active: true })).code]).toEqual([2, 0]);
  });

  test('also for an agent that the broken policy seems to name', async () => {
    const { session } = makeShop('none', { policy: 'roles:\n  reviewer: { agents: ["reviewer-*"], wirte: [] }' });
    expect((await session({ fields: { agent_id: 'a', agent_type: 'reviewer-style' } }).askBash('ls')).stderr).toContain(
      'wirte',
    );
  });
});

test.each([
  '',
  '{"tool_name":',
  '[]',
  '{"tool_name":"Write","tool_input":{}}',
  '{"tool_name":"Bash","tool_input":{"command":7}}',
  '{"tool_input":{}}',
])('the event %j is refused', async (input) => {
  const { code, stderr } = await makeShop().session().raw('PreToolUse', input);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^BLOCKED \[error\] the event on stdin .*\nInstead: .*\n$/);
});

test.each([
  ['is not built', {}],
  ['is damaged', { 'dist/hook.cjs': 'cut sho(', 'dist/launch.cjs': 'cut sho(' }],
])('a copy that %s refuses in a managed session, and is silent in any other', async (state, files) => {
  const root = join(scratchFolder(), 'a copy');
  mkdirSync(root);
  for (const part of ['hooks', '.claude-plugin']) cpSync(join(ROOT, part), join(root, part), { recursive: true });
  put(root, files);
  const shop = makeShop();
  const session = shop.session({ root });
  expect((await session.askBash('ls')).stderr).toMatch(
    new RegExp(`^BLOCKED \\[error\\] this copy of mault ${state}.*\\nInstead: .*npm ci`),
  );
  expect((await session.ask('Read', { file_path: 'docs/guide.md' })).code).toBe(0);
  expect(await shop.session({ root, cwd: shop.main }).askBash('ls')).toMatchObject({ code: 0, stdout: '', stderr: '' });
});
