// Merging under a repository's rules.
import { describe, expect, test } from 'vitest';
import { rolesNeeded } from '../../../../src/flow/run/schedule';
import { project } from '../../../support/project';
import { put } from '../../../support/scratch';

const ran = (conclusion, status = 'completed') => ({ runs: [{ name: 'test', status, conclusion }] });

async function submitted(rules, options) {
  const shop = await project('github', options);
  Object.assign(shop.hub, { rules }).permissions.boss = 'write';
  const task = await shop.ready('a', { 'a/one': '1\n' });
  return { shop, hub: shop.hub, task, pull: shop.hub.item(task.pull), show: () => shop.ok(['show', task.id]) };
}

const needsReview = (task) =>
  rolesNeeded({ clients: [] }, { tasks: [task], workers: 1, blocked: [], waitingForBase: [] }).includes('review');

describe('checks', () => {
  test('that are queued, required or cancelled keep a task ready, with no strike', async () => {
    const { shop, hub, task, show } = await submitted(undefined);
    const statuses = [{ context: 'cla', state: 'success' }];
    hub.checks = () => ({ statuses, workflows: [{ name: 'CI', status: 'queued' }] });
    expect(await shop.refusal(['merge', task.id])).toMatch(/checks are pending on \w+: CI/);
    hub.checks = () => ({ statuses });
    for (const isClassic of [false, true]) {
      hub.rules = { checks: ['test'], isClassic };
      expect(await shop.refusal(['merge', task.id])).toContain('test (expected)');
    }
    hub.checks = () => ran('cancelled');
    expect(await shop.refusal(['merge', task.id])).toContain('gh run rerun');
    expect(await show()).toMatchObject({ state: 'ready', failures: [] });
  });

  test('are not waited for on a pull request in conflict, which gets none', async () => {
    const { shop, hub, task } = await submitted(undefined);
    shop.moveBase({ 'a/one': 'other\n' });
    hub.checks = () => ({});
    expect(await shop.refusal(['merge', task.id])).toContain('it conflicts with main in a/one');
  });
});

describe('a branch that must be up to date', () => {
  test.each([false, true])('is updated, and merged once its checks pass (protection rule: %s)', async (isClassic) => {
    const { shop, hub, task, pull } = await submitted({ checks: ['test'], upToDate: true, isClassic });
    shop.moveBase({ other: '1' });
    let looks = 0;
    const later = () => (++looks < 4 ? {} : looks < 10 ? ran(null, 'in_progress') : ran('success'));
    hub.checks = (commit) => (commit === task.submitted.commit ? ran('success') : later());
    const { merged, strikes } = await shop.ok(['merge', task.id]);
    expect([merged.receipt, merged.files, strikes]).toEqual([task.submitted.receipt, 1, 0]);
    expect(shop.onBase('log', '-1', '--format=%P', pull.sha)).toContain(task.submitted.commit);
    expect(shop.onBase('branch', '--format=%(refname:short)')).toBe('main');
  });

  test('is left ready when the checks take too long, and its worker goes on from the update', async () => {
    const { shop, hub, task } = await submitted({ checks: ['test'], upToDate: true });
    put(shop.root, { '.mault/policy.yaml': 'queue: { backend: github, repo: acme/shop, mergeWait: 1 }\n' });
    shop.moveBase({ other: '1' });
    hub.checks = (commit) => (commit === task.submitted.commit ? ran('success') : {});
    expect(await shop.refusal(['merge', task.id])).toContain('brought up to date, and checks are pending');
    hub.checks = () => ran('failure');
    expect(await shop.refusal(['merge', task.id])).toContain('failure 1 of 3');
    hub.checks = () => ran('success');
    await shop.ok(['claim'], task.worktree);
    await shop.handIn(task.worktree, { 'a/two': '2' });
    expect(await shop.ok(['merge', task.id])).toMatchObject({ state: 'done' });
  });

  test.each(['merge', 'rebase'])('may be updated by a person, by %s', async (how) => {
    const { shop, hub, task, pull } = await submitted({ checks: ['test'], upToDate: true });
    shop.moveBase({ other: '1' });
    hub.updateBranch(pull, how);
    const review = shop.client(shop.root, shop.session(shop.root, 'review'));
    expect(await review.askBash(`gh pr merge ${pull.number} --squash`)).toMatchObject({ code: 0 });
    expect(await shop.ok(['merge', task.id])).toMatchObject({ state: 'done', failures: [] });
  });

  test('may not gain anything else in that merge', async () => {
    const { shop, task } = await submitted(undefined);
    shop.moveBase({ other: '1' });
    shop.gitIn(task.worktree, 'merge', '--no-commit', 'main');
    shop.commit(task.worktree, { 'a/one': 'slipped in' });
    shop.gitIn(task.worktree, 'push', '-q', 'origin', `HEAD:${task.branch}`);
    expect(await shop.refusal(['merge', task.id])).toContain('has moved on from the commit that was submitted');
  });
});

describe('people', () => {
  test('who must review are waited for, by an admin too, and can send the task back', async () => {
    const { shop, hub, task, pull, show } = await submitted({ approvals: 1, isClassic: true });
    hub.permissions.dev = 'admin';
    hub.review(pull, 'passer-by', 'CHANGES_REQUESTED');
    expect(await shop.refusal(['merge', task.id])).toContain('waits for 1 approving review on pull request #2');
    const waiting = await show();
    expect([waiting.state, waiting.waitsFor[0].reason, needsReview(waiting)]).toEqual(['ready', 'github', false]);
    hub.review(pull, 'boss', 'CHANGES_REQUESTED', 'Name it better');
    expect(needsReview(await show())).toBe(true);
    expect(await shop.refusal(['merge', task.id])).toMatch(/boss asked for changes.*Name it better/s);
    await shop.ok(['claim'], task.worktree);
    await shop.handIn(task.worktree, { 'a/two': '2' });
    expect(await shop.refusal(['merge', task.id])).toContain('waits for 1 approving review');
    hub.review(pull, 'boss', 'APPROVED');
    expect(await shop.ok(['merge', task.id])).toMatchObject({ state: 'done', strikes: 1 });
  });

  test("hold a task by making it a draft, while a worker's own draft is made ready by submit", async () => {
    const { shop, task, pull } = await submitted(undefined);
    pull.draft = true;
    expect(await shop.refusal(['merge', task.id])).toContain(`gh pr ready ${pull.number}`);
    await shop.ok(['reject', task.id]);
    await shop.ok(['claim'], task.worktree);
    await shop.handIn(task.worktree);
    expect(await shop.ok(['merge', task.id])).toMatchObject({ state: 'done', strikes: 1 });
  });
});

describe('a merge queue', () => {
  test.each([false, true])(
    'gets the task, which is done once it has merged (protection rule: %s)',
    async (isClassic) => {
      const { shop, hub, task, pull, show } = await submitted(
        { mergeQueue: true, isClassic },
        { policy: 'checks: [ls]' },
      );
      hub.permissions.dev = 'admin';
      expect(await shop.refusal(['merge', task.id])).toContain('waits for the merge queue');
      expect([pull.isQueued, needsReview(await show())]).toEqual([true, false]);
      const commit = hub.merge(pull);
      const merged = { commit, receipt: task.submitted.receipt, checks: [{ command: 'ls' }] };
      expect(await show()).toMatchObject({ state: 'done', failures: [], merged, waitsFor: [] });
    },
  );

  test('costs a strike only for a failing check, and gives up a task that is rejected', async () => {
    const { shop, hub, task, pull, show } = await submitted({ mergeQueue: true });
    const merge = () => shop.refusal(['merge', task.id]);
    hub.checks = (commit) => ran({ c: 'cancelled', f: 'failure' }[commit] ?? 'success');
    await merge();
    expect(await merge()).toContain('waits for the merge queue');
    hub.dequeue(pull, 'failed_checks', 'c');
    expect(needsReview(await show())).toBe(true);
    expect(await merge()).toMatch(/taken out of the merge queue.*still ready/s);
    await merge();
    hub.dequeue(pull, 'failed_checks', 'f');
    expect(await merge()).toMatch(/checks are failing on f: test.*failure 1 of 3/s);
    await shop.ok(['claim'], task.worktree);
    await shop.handIn(task.worktree);
    await merge();
    expect(pull.isQueued).toBe(true);
    await shop.ok(['reject', task.id]);
    expect(pull.isQueued).toBe(false);
  });
});

describe('the way of merging', () => {
  test.each([
    ['a squash', undefined, ['merge', 'squash'], /^Work \(#2\)\n.*Mault-Task: 1\n.*Signed-off-by: Test/s, 1],
    ['a merge commit', undefined, ['merge', 'rebase'], /^Work \(#2\)\n.*Mault-Task: 1/s, 2],
    ['a rebase, by a ruleset', { methods: ['merge', 'rebase'], linearHistory: true }, undefined, /^Undo/, 1],
  ])('is %s', async (_how, rules, methods, message, parents) => {
    const shop = await project('github');
    Object.assign(shop.hub, { rules }, methods && { methods });
    const [id, worktree] = [await shop.add('Work', 'a'), shop.worktree()];
    await shop.ok(['claim'], worktree);
    shop.commit(worktree, { 'a/one': '1\n', stray: '1' });
    shop.gitIn(worktree, 'rm', '-q', 'stray');
    shop.gitIn(worktree, 'commit', '-qsm', 'Undo');
    shop.receipt(worktree);
    await shop.ok(['submit'], worktree);
    await shop.ok(['merge', id]);
    expect(shop.onBase('log', '-1', '--format=%B', 'main')).toMatch(message);
    expect(shop.onBase('log', '-1', '--format=%P', 'main').split(' ')).toHaveLength(parents);
    const { tasks } = JSON.parse((await shop.mault(['audit', '--json'])).stdout);
    expect(tasks).toMatchObject([{ files: 1, findings: [] }]);
  });
});

test('doctor says what the rules will need', async () => {
  const shop = await project('github', { files: { '.github/workflows/ci.yml': 'on: pull_request\n' } });
  const said = async (env = {}) => {
    const { checks } = JSON.parse((await shop.mault(['doctor', '--json'], { env })).stdout);
    return checks
      .flatMap(({ check, status, message }) => (check === 'github' ? `${status} ${message}` : []))
      .join('\n');
  };
  Object.assign(shop.hub, { methods: ['merge'], rules: { checks: ['test'], upToDate: true, approvals: 2 } });
  expect(await said()).toMatch(
    /^warning main forbids squash.*requires: test\n.*requires branches to be up to date.*needs 2 approving reviews$/s,
  );
  Object.assign(shop.hub, { fullName: 'acme/store', rules: { mergeQueue: true, approvals: 1, isClassic: true } });
  expect(await said()).toMatch(
    /is now acme\/store.*has a merge queue.*merge queue: ci.yml.*requires no check.*1 approving review$/s,
  );
  Object.assign(shop.hub, {
    methods: ['merge', 'rebase'],
    rules: { approvals: 1, linearHistory: true, isClassic: true },
  });
  for (const permission of ['admin', 'write']) {
    shop.hub.permissions[shop.hub.login] = permission;
    expect(await said()).toMatch(/merged by rebase.*needs 1 approving review$/s);
  }
  const denied = { status: 403, body: { message: 'Resource not accessible by personal access token' } };
  shop.hub.intercept = (_method, path) => (path.endsWith('/check-runs') ? denied : undefined);
  expect(await said()).toMatch(
    /^warning no task can be merged: this login may not read check runs.*approving review$/ms,
  );
  expect(await said({ GH_TOKEN: 'wrong' })).toMatch(/^warning the repository's rules cannot be read/);
});
