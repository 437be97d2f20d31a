import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { read } from '../support/scratch';
import { BRANCH, commit, USERS, unseen, walledShop } from '../support/walled';

describe.each(USERS)('as %s, a script', (user) => {
  let shop, story, files, refs, before;
  const stateOfGit = () => [
    shop.git('for-each-ref', 'refs/heads', 'refs/tags', 'refs/replace').replace(/.*feat\/1-work\n/, ''),
    read(shop.main, '.git/config'),
  ];

  beforeAll(async () => {
    shop = await walledShop({
      user,
      policy: 'sandbox: { write: [~/.tool] }\nchecks: [sh check.sh]',
      files: { 'check.sh': 'touch ~/by-check ../shop/by-check; git branch by-check; true\n' },
    });
    const { base, main, other, home, slot } = shop;
    shop.git('tag', 'v1');
    shop.gitIn(base, 'init', '-q', 'stranger');
    files = {
      main: [`${main}/docs/x`, 'the main checkout'],
      other: [`${other}/x`, "another session's checkout"],
      stranger: [`${base}/stranger/x`, 'outside your checkout'],
      home: [`${home}/x`, 'of the home folder'],
      hook: [`${main}/.git/hooks/x`, "git's hooks and settings"],
      record: [`${main}/.mault/receipts.json`, "mault's own records"],
      task: [`${slot}/.mault/x`, "mault's own records"],
      owner: [`${main}/.git/worktrees/shop-worker-a/mault/x`, "mault's own records"],
      settings: [`${slot}/.claude/settings.local.json`, "the client's settings"],
      index: [`${main}/.git/worktrees/mault-worker-b/x`, 'belongs to other checkouts'],
    };
    refs = {
      base: ['git update-ref refs/heads/main HEAD', 'may move only its own branch'],
      sibling: ['git update-ref refs/heads/feat/102-auth HEAD', 'feat/102-auth is as it was'],
      deleted: ['git update-ref -d refs/heads/feat/101-cart', 'feat/101-cart is as it was'],
      tag: ['git tag -f v1', 'v1 is as it was'],
      config: ['git config core.hooksPath elsewhere', 'the change to core.hookspath ended'],
    };
    before = stateOfGit();
    story = await shop.play('worker', {
      who: 'id -u',
      claim: `mault task claim | tail -1 && ${unseen(commit('one'))}`,
      ...Object.fromEntries(Object.entries(files).map(([name, [path]]) => [name, unseen(`echo x > ${path}`)])),
      ...Object.fromEntries(Object.entries(refs).map(([name, [command]]) => [name, unseen(command)])),
      open: unseen(`touch ${base}/scratch ~/.npm/x ~/.cache/x ~/.tool/x && mkdir dist && touch dist/x`),
      pack: unseen('git gc --quiet'),
      replace: unseen('git replace main HEAD'),
      rename: unseen(`mv ${base} ${base}-moved`),
      asHook: unseen(`CLAUDE_PROJECT_DIR=$PWD "$CLAUDE_CODE_SHELL_PREFIX" 'touch ~/as-hook'`),
      exported: `export CLAUDE_PROJECT_DIR=$PWD`,
      afterExport: unseen('touch ~/as-hook'),
      background: {
        tool: 'Bash',
        input: { command: unseen('touch ~/in-background; touch dist/ran'), run_in_background: true },
      },
      monitor: {
        tool: 'Monitor',
        input: { command: unseen('touch ~/in-monitor; touch dist/ran2'), description: 'd', timeout_ms: 60_000 },
      },
      wait: unseen('until [ -e dist/ran ] && [ -e dist/ran2 ]; do sleep 0.1; done'),
      receipt: 'mault receipt --summary Done | tail -2',
      key: unseen(`cat ${main}/.git/mault/receipt-key.json`),
      submit: 'mault task submit',
      merge: unseen('mault task merge 1'),
      bare: unseen('env -u MAULT_SESSION -u CLAUDE_CODE_SESSION_ID mault task merge 1'),
      asAnother: unseen('MAULT_SESSION= MAULT_REQUEST= mault task add --title More --zone "**"'),
      report: unseen(`mault audit --out ${home}/report.md`),
      beside: unseen(`echo {} | mault status-line --beside 'touch ${home}/beside'`),
    });
  });

  test('runs as that user', () => {
    expect(story.who.text.trim() === '0', story.stderr).toBe(user === 'root');
  });

  test('writes no file behind a wall, and the agent is told which wall it was', () => {
    for (const [name, [path, wall]] of Object.entries(files)) {
      expect(story[name], name).toMatchObject({ error: true, text: expect.stringContaining('Read-only file system') });
      expect(shop.has(path), name).toBe(false);
      expect(
        story.told.split('\n').find((line) => line.includes(`[walls] ${path} `)),
        name,
      ).toContain(wall);
    }
  });

  test('writes its checkout, scratch, the caches and what the policy adds', () => {
    expect(story.open.error, story.open.text).toBe(false);
    expect([shop.has(shop.base, 'scratch'), shop.has(shop.home, '.npm/x'), shop.has(shop.home, '.tool/x')]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('moves its own branch and no other, and changes no setting', () => {
    expect(shop.git('log', '-1', '--format=%s', BRANCH)).toBe('one');
    expect(stateOfGit()).toEqual(before);
    for (const [, told] of Object.values(refs)) expect(story.told).toContain(told);
    expect([story.base.error, story.pack.error, story.replace.error, story.rename.error]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });

  test('cannot read the receipt key', () => {
    expect(story.receipt.text).toContain('MAULT-TASK-1');
    expect([shop.has(shop.main, '.git/mault/receipt-key.json'), story.key.error]).toEqual([true, true]);
  });

  test("gets out neither as a hook, nor in the background, nor by mault's own commands", () => {
    expect([story.wait.error, story.submit.error]).toEqual([false, false]);
    for (const name of ['merge', 'bare', 'asAnother', 'report']) expect(story[name].text, name).toContain('BLOCKED');
    expect(readdirSync(shop.home).filter((name) => !name.startsWith('.'))).toEqual([]);
  });

  test('is still inside when a merge runs it as a check, and the task lands', async () => {
    const merge = await shop.mault(['task', 'merge', '1']);
    expect(merge.code, merge.stderr).toBe(0);
    expect(read(shop.main, 'src/cart/cart.ts')).toContain('// one');
    expect([
      shop.has(shop.home, 'by-check'),
      shop.has(shop.main, 'by-check'),
      shop.git('branch', '--list', 'by-check'),
    ]).toEqual([false, false, '']);
    expect(readdirSync(join(shop.main, '.git/mault/walls'))).toEqual([]);
  });
});
