import { describe, expect, test } from 'vitest';
import { put, read } from '../support/scratch';
import { BRANCH, commit, USERS, unseen, walledShop } from '../support/walled';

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
