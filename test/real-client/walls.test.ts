import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { put, read, scratchFolder } from '../support/scratch';
import { USERS, unseen, walledShop } from '../support/walled';

const BRANCH = 'feat/1-work';
const commit = (word) => `echo "// ${word}" >> src/cart/cart.ts && git commit -qam ${word}`;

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
      asAnother: unseen('MAULT_SESSION= MAULT_KNOCK= mault task add --title More --zone "**"'),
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

test.each(USERS)('as %s, everyday work is unchanged', async (user) => {
  const server =
    "require('http').createServer((_, out) => out.end('shop')).listen(0, '127.0.0.1', function () { require('fs').writeFileSync('dist/port', `${this.address().port} ${process.pid}`); });";
  const shop = await walledShop({
    user,
    files: {
      'serve.js': server,
      '.claude/settings.json': '{}',
      'vendor/pad/package.json': '{ "name": "pad", "version": "1.0.0" }',
      'package.json': '{ "dependencies": { "pad": "file:vendor/pad" }, "scripts": { "test": "node -e 0" } }',
    },
  });
  const { git, gitIn, origin, slot, main } = shop;
  git('push', '-q', 'origin', 'main:stale');
  git('pack-refs', '--all');
  let page;
  const steps = {
    claim: 'mault task claim',
    install: 'npm install --offline --no-package-lock --no-audit && npm test',
    commit: `${commit('one')} && git commit -q --amend -m first`,
    stash: 'echo "// more" >> src/cart/price.ts && git stash -u && git stash pop && git commit -qam second',
    backup: 'git branch backup',
    upstream() {
      put(main, { '.mault/policy.yaml': 'version: 1\nsandbox: true\nchime: false\n', '.claude/settings.json': '{ }' });
      git('commit', '-qam', 'Upstream');
      gitIn(origin, 'fetch', '-q', main, 'main:main');
      gitIn(origin, 'tag', 'v2', 'main');
      gitIn(origin, 'branch', '-qD', 'stale');
    },
    fetch: 'git fetch --prune',
    rebase: 'git rebase origin/main && git describe --tags',
    push: `git push -u origin ${BRANCH}`,
    again: `${commit('third')} && git push && git status -sb`,
    serve: 'mkdir -p dist; nohup node serve.js >/dev/null 2>&1 & until [ -s dist/port ]; do sleep 0.1; done',
    async open() {
      page = await (await fetch(`http://127.0.0.1:${read(slot, 'dist/port').split(' ')[0]}`)).text();
    },
    stop: unseen('kill $(cut -d" " -f2 dist/port)'),
    cd: 'cd src/cart',
    where: 'pwd',
    look: 'mault status | head -1; mault task show 1 --json | grep -c claimed; mault check; mault log -n 1; mault new test cart.ts --json',
    finish: 'mault receipt --summary Done && mault task submit',
  };
  const story = await shop.play('worker', steps);
  for (const name of Object.keys(steps).filter((one) => typeof steps[one] === 'string' && one !== 'look'))
    expect(story[name], name).toMatchObject({
      error: false,
      text: expect.not.stringMatching(/error|fatal|read-only|busy/i),
    });
  expect(story.look.text).not.toMatch(/read-only|EROFS|walls/i);
  expect(story.told).toBe('');
  expect([page, story.where.text.trim()]).toEqual(['shop', `${slot}/src/cart`]);
  expect(story.rebase.text).toContain('v2-2-');
  expect(story.again.text).toContain(`${BRANCH}...origin/${BRANCH}`);
  expect(git('log', '-4', '--format=%s', BRANCH).split('\n')).toEqual(['third', 'second', 'first', 'Upstream']);
  expect([gitIn(origin, 'rev-parse', BRANCH), git('rev-parse', `${BRANCH}@{u}`)]).toEqual(
    Array(2).fill(git('rev-parse', BRANCH)),
  );
  expect([git('branch', '-r', '--list', 'origin/stale'), git('log', '-1', '--format=%s', 'backup')]).toEqual([
    '',
    'second',
  ]);
});

describe.each(USERS)('as %s, a role that writes no code', (user) => {
  test('has the plan and its notes, and nothing else of the checkout', async () => {
    const shop = await walledShop({ user });
    const story = await shop.play('planner', {
      nothing: unseen('git status --short && git log -1 && git fetch'),
      between: () => expect(shop.has(shop.main, '.mault/plan.md')).toBe(false),
      plan: unseen('echo Plan > .mault/plan.md && echo Note > .mault/notes/a.md'),
      code: unseen('touch src/x'),
      report: unseen('mkdir .mault/reports'),
      commit: unseen('git commit --allow-empty -m x'),
      receipt: 'mault receipt --summary Planned',
    });
    const errors = ['nothing', 'plan', 'code', 'report', 'commit', 'receipt'].map((name) => story[name].error);
    expect(errors, story.all).toEqual([false, false, true, true, true, false]);
    expect([read(shop.main, '.mault/plan.md'), shop.git('status', '--short')]).toEqual(['Plan\n', '']);
  });

  test('may build and catch up with the remote, if it reviews', async () => {
    const shop = await walledShop({ user });
    const { git, gitIn, main, other, origin } = shop;
    put(main, { 'src/cart/dist/old.js': '' });
    gitIn(other, 'reset', '-q', '--hard', 'main');
    put(other, { 'docs/guide.md': 'New\n' });
    gitIn(other, 'commit', '-qam', 'Upstream');
    gitIn(other, 'push', '-q', origin, 'HEAD:main');
    const story = await shop.play('review', {
      build: unseen('mkdir coverage && touch coverage/x src/cart/dist/new.js .mault/reports/r.md'),
      code: unseen('echo x >> src/cart/cart.ts'),
      top: unseen('echo x >> package.json'),
      pull: 'git pull --ff-only origin main',
      later: unseen('echo x >> docs/guide.md'),
    });
    const errors = ['build', 'code', 'top', 'pull', 'later'].map((name) => story[name].error);
    expect(errors, story.all).toEqual([false, true, true, false, true]);
    expect([git('log', '-1', '--format=%s'), git('status', '--short')]).toEqual(['Upstream', '']);
  });
});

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
