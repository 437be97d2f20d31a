import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read, scratchFolder } from '../support/scratch';
import { BRANCH, commit, unseen, walledShop } from '../support/walled';

test("a subagent in a worktree of its own has walls round that, and its parent's round the rest", async () => {
  const shop = await walledShop();
  const agent = {
    description: 'd',
    prompt: 'APART',
    subagent_type: 'general-purpose',
    isolation: 'worktree',
    run_in_background: false,
  };
  const story = await shop.play(
    'worker',
    { claim: 'mault task claim', agent: { tool: 'Agent', input: agent }, own: commit('parent') },
    {
      helpers: {
        APART: {
          work: `${commit('apart')} && git branch --show-current`,
          out: unseen(`touch ${shop.main}/x || touch ${shop.slot}/x`),
        },
      },
    },
  );
  expect([story.work.error, story.out.error, story.own.error], story.all).toEqual([false, true, false]);
  expect(shop.git('log', '-1', '--format=%s', story.work.text.trim())).toBe('apart');
});

test("hooks and MCP servers stay outside, and the person's own prefix and permission rules still hold", async () => {
  const shop = await walledShop({ policy: 'sandbox: true\nresident: false' });
  const { home } = shop;
  const prefix = join(scratchFolder(), 'their prefix');
  put('/', { [prefix]: '#!/bin/sh\nTHEIRS=yes exec bash -c "$1"\n' });
  chmodSync(prefix, 0o755);
  const hooks = { PostToolUse: [{ hooks: [{ type: 'command', command: 'echo $THEIRS > ~/by-hook' }] }] };
  put(home, {
    '.claude/settings.json': JSON.stringify({
      hooks,
      env: { CLAUDE_CODE_SHELL_PREFIX: prefix },
      permissions: { deny: ['Bash(uname:*)'] },
    }),
  });
  const servers = JSON.stringify({ mcpServers: { theirs: { command: 'touch', args: [`${home}/by server`] } } });
  const story = await shop.play(
    'worker',
    { claim: 'mault task claim | cat', theirs: unseen('echo $THEIRS; touch ~/x'), denied: 'uname' },
    { args: ['--mcp-config', servers], env: { CLAUDE_PROJECT_DIR: shop.main } },
  );
  expect(story.claim.text).toContain(BRANCH);
  expect(story.theirs.text).toMatch(/yes\n.*Read-only file system/);
  expect(story.denied).toMatchObject({ error: true, text: expect.stringContaining('denied') });
  expect([read(home, 'by-hook'), shop.has(home, 'by server')]).toEqual(['yes\n', true]);
});

test('a typed order counts, and a server is a child of the client', async () => {
  const shop = await walledShop();
  const server = { command: 'sh', args: ['-c', 'echo $PPID > ~/parent'] };
  const first = await shop.play(
    'worker',
    { claim: 'mault task claim', client: 'echo $CLAUDE_PID $CLAUDE_CODE_SESSION_ID' },
    { args: ['--mcp-config', JSON.stringify({ mcpServers: { server } })] },
  );
  const [pid, conversation] = first.client.text.trim().split(' ');
  expect(read(shop.home, 'parent').trim()).toBe(pid);
  const second = await shop.play('worker', {}, { prompt: '/mault:allow docs', args: ['--resume', conversation] });
  expect(JSON.parse(read(shop.slot, '.mault/current-task.json')).zone, second.stdout).toContain('docs');
});

test('the resident guard runs mault commands when mault start no longer answers', async () => {
  const shop = await walledShop();
  const walls = join(shop.main, '.git/mault/walls');
  const story = await shop.play('worker', {
    leave: () => rmSync(join(walls, readdirSync(walls)[0], 'door/launcher')),
    claim: 'mault task claim | cat',
  });
  expect(story.claim.text).toContain(BRANCH);
});

test('the supervisor has no walls', async () => {
  const shop = await walledShop();
  await shop.play('supervisor', { write: 'touch ~/x' });
  expect(shop.has(shop.home, 'x')).toBe(true);
});

test.each(['', 'sandbox: true'])("with the client's own sandbox on, a task gets done (%s)", async (walls) => {
  const shop = await walledShop({ policy: `${walls}\nchecks: [touch ~/by-check || true]` });
  put(shop.home, { '.claude/settings.json': '{ "sandbox": { "enabled": true } }', '.config/git/ignore': '*.mine\n' });
  const story = await shop.play('worker', {
    piped: 'mault task claim | tail -3',
    claim: 'mault task claim',
    work: 'touch src/cart/a.mine; echo "// x" > src/cart/new.ts && git add -A && git commit -qm Work',
    out: unseen('touch ~/x'),
    receipt: 'mault receipt --summary "It is done"',
    key: unseen(`grep key ${shop.main}/.git/mault/receipt-key.json`),
    submit: 'mault task submit',
  });
  expect(story.piped.text).toContain('in a call of its own');
  const errors = ['claim', 'work', 'out', 'receipt', 'key', 'submit'].map((name) => story[name].error);
  expect(errors, story.all).toEqual([false, false, true, false, true, false]);
  expect(shop.git('show', '--format=', '--name-only', BRANCH)).toBe('src/cart/new.ts');
  expect([shop.has(shop.home, 'by-check'), story.stderr.includes('own sandbox is on')]).toEqual([false, walls !== '']);
});
