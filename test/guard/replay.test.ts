import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mover } from '../../src/guard/replay/moved';
import { put, ROOT, run, scratchFolder, scratchRepo } from '../support/scratch';

const THEN = '/Users/ada/My Work/shop';
const TOKEN = `ghp_${'aB3dE6gH9'.repeat(4)}`;

let serial = 0;
const record = (name, input, more = {}) =>
  JSON.stringify({
    ...{ type: 'assistant', uuid: `u${++serial}`, cwd: THEN, gitBranch: 'topic', ...more },
    message: {
      content: [
        { type: 'text', text: 'Now\u2028this.' },
        { type: 'tool_use', id: `t${serial}`, name, input },
      ],
    },
  });
const bash = (command, more = {}) => record('Bash', { command }, more);

describe('mault explain --transcript', () => {
  const repo = scratchRepo({ 'src/cart/cart.ts': '', 'docs/guide.md': '', '.gitignore': 'dist\n' });
  const folder = join(scratchFolder(), '-Users-ada-My-Work-shop');
  const first = bash('git commit -am one && git push origin topic');
  const lines = [
    JSON.stringify({ type: 'user', cwd: THEN, message: { content: 'Go' } }),
    first,
    record('Write', { file_path: `${THEN}/src/cart/new.ts`, content: '' }),
    record('Edit', { file_path: `${THEN}/docs/guide.md`, old_string: 'a', new_string: 'b' }),
    bash(`cd "${THEN}/src" && touch cart/made ../dist/out && make && make test`),
    '{"type":"assistant","message":{"cont',
    record('Bash', {}),
    '',
    bash(`GH_TOKEN=${TOKEN} gh repo delete shop`),
    bash('git commit -m two', { gitBranch: 'main' }),
  ];
  put(folder, {
    'a.jsonl': lines.join('\n'),
    'b.jsonl': `${first}\n`,
    'c/subagents/agent-1.jsonl': bash('rm guide.md', { cwd: `${THEN}/docs` }),
    'notes.txt': 'no conversation',
  });
  const explain = (...args) => repo.mault(['explain', '--zone', 'src/cart', '--transcript', ...args]);

  test('gives each verdict, with paths moved here and nothing executed', async () => {
    const { code, stdout } = await explain(folder, '--json');
    const { verdicts, summary } = JSON.parse(stdout);
    expect(verdicts.map(({ line, rule }) => `${line} ${rule}`)).toEqual([
      '2 null',
      '3 null',
      '4 zone',
      '5 null',
      '9 github.admin',
      '10 branch.protected',
      '1 zone',
    ]);
    expect(verdicts.at(-1).fact).toContain('delete docs/guide.md');
    expect(summary).toMatchObject({
      calls: 7,
      refused: 4,
      unreadableLines: 2,
      repeats: 1,
      opaque: [{ program: 'make', calls: 1 }],
    });
    expect([code, stdout.includes(TOKEN), existsSync(join(repo.root, 'src/cart/made'))]).toEqual([0, false, false]);
    expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
  });

  test('groups the refusals by rule', async () => {
    const { stdout } = await explain(folder);
    expect(stdout).toMatch(
      /\[zone\] 2 calls in 2 conversations\n {2}Edit: .*guide.md\n.*may not write docs\/guide.md.*\n.*a.jsonl:4\n/,
    );
    expect(stdout).toContain('GH_TOKEN=*** gh repo delete shop');
    expect(stdout).toMatch(
      /1 {2}make\n\n4 of 7 calls would be refused, in 2 of 2 conversations.\n.*\n2 lines could not be read/,
    );
  });

  test('reads UTF-16 with CRLF, goes past one batch with a progress line, and works where the path has a blank', async () => {
    const other = scratchRepo({ 'src/cart/cart.ts': '' });
    const [root, file] = [`${other.root} two`, join(scratchFolder(), 'long.jsonl')];
    renameSync(other.root, root);
    const call = bash('touch /srv/shop/src/cart/a.ts', { cwd: '/srv/shop' });
    writeFileSync(file, `\uFEFF${`${call}\r\n`.repeat(10_001)}`, 'utf16le');
    const args = ['explain', '--zone', 'src/cart', '--transcript', file];
    const { stdout, stderr } = await run([process.execPath, join(ROOT, 'bin/mault'), ...args], {
      cwd: root,
      env: other.env,
    });
    expect([stdout, stderr]).toEqual([
      expect.stringMatching(/\n0 of 10001 calls would be refused.*\n$/),
      '10000 calls judged, 0 refused; file 1 of 1\n',
    ]);
  });

  test('names a path that is missing or holds no conversation', async () => {
    expect(await explain('missing.jsonl')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('missing.jsonl cannot be read'),
    });
    expect(await explain('docs')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('docs holds no conversation'),
    });
  });
});

test.each([
  [THEN, 'cd /Users/ada/My\\ Work/shop; ls ~/My\\ Work/shop/a', 'cd /here; ls /here/a'],
  [
    '/home/ada/shop',
    'cp /home/ada/shop-old/a /home/ada/.npmrc /x/home/ada/shop',
    'cp /me/shop-old/a /me/.npmrc /x/home/ada/shop',
  ],
  [THEN, 'ls /private/tmp/a /var/folders/x1/y_2/T/b', 'ls /tmp/a /tmp/b'],
  ['C:\\Users\\ada\\shop', 'C:\\Users\\ada\\shop\\src\\a b.ts', '/here/src/a b.ts'],
  ['C:\\Users\\ada\\shop', 'cd /c/Users/ada/shop/src', 'cd /here/src'],
  ['/', 'ls /etc', 'ls /etc'],
])('moves the paths of a conversation in %s: %s', (project, text, here) => {
  expect(mover(project, { root: '/here', home: '/me' })(text)).toBe(here);
});
