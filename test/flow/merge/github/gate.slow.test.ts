import { beforeAll, describe, expect, test } from 'vitest';
import { project } from '../../../support/project';
import { put, read } from '../../../support/scratch';

const ran = (conclusion, status = 'completed') => ({ name: 'ci', status, conclusion });
const many = Array.from({ length: 120 }, () => ran('success'));
const said = (state) => ({ context: 'deploy', state });
const reviewIn = (shop) => shop.client(shop.root, shop.session(shop.root, 'review'));
const verdict = (words) =>
  words ? { code: 2, rule: 'merge.checks', stderr: expect.stringContaining(words) } : { code: 0, stderr: '' };

describe("a review's own gh pr merge", () => {
  let shop;
  let head;
  let review;
  beforeAll(async () => {
    shop = await project('local', { remote: true });
    shop.git('switch', '-qc', 'topic');
    head = shop.commit(shop.root, { one: '1' });
    shop.git('push', '-q', 'origin', 'topic');
    shop.hub.file({ title: 'Topic', head: 'topic', base: 'main' });
    review = reviewIn(shop);
  });

  test.each([
    ['a check run that passed', { runs: [ran('success'), ran('skipped'), ran('neutral')] }, undefined],
    ['a status that passed', { statuses: [said('success')] }, undefined],
    ['no checks', {}, 'no checks have run'],
    ['only skipped checks', { runs: [ran('skipped')] }, 'no checks have run'],
    ['a queued run', { runs: [ran('success'), ran(null, 'queued')] }, 'pending'],
    ['a pending status', { runs: [ran('success')], statuses: [said('pending')] }, 'pending'],
    ['a cancelled run', { runs: [ran('cancelled')], statuses: [said('success')] }, 'stalled'],
    ['a queued workflow', { workflows: [ran(null, 'queued')], statuses: [said('success')] }, 'pending'],
    ['a failed run on the second page', { runs: [...many, ran('failure')] }, 'failing'],
    ['an error on the second page', { statuses: [...many.map(() => said('success')), said('error')] }, 'failing'],
  ])('with %s', async (_what, checks, words) => {
    shop.hub.checks = (commit) => (commit === head ? checks : {});
    expect(await review.askBash('gh pr merge 1 --squash')).toMatchObject(verdict(words));
  });

  test.each([
    ['', undefined],
    ['topic', undefined],
    ["'#1' --repo acme/shop", undefined],
    ['https://github.com/acme/shop/pull/1/files', undefined],
    ['1 -R acme/other', 'Not Found'],
    ['other', 'has no pull requests'],
    [`1 --match-head-commit ${'f'.repeat(40)}`, 'the head of pull request #1 is'],
    ['1 --auto', '--auto'],
  ])('given "%s"', async (args, words) => {
    shop.hub.checks = () => ({ runs: [ran('success')] });
    expect(await review.askBash(`gh pr merge --squash ${args}`)).toMatchObject(verdict(words));
  });

  test('passes when pinned to the head, and is refused when GitHub fails', async () => {
    const pinned = `gh pr merge --squash --match-head-commit ${head}`;
    expect(await review.askBash(pinned)).toMatchObject(verdict());
    shop.hub.intercept = (_method, path) => (path.endsWith('status') ? { status: 502, body: {} } : undefined);
    expect(await review.askBash(pinned)).toMatchObject(verdict('cannot be confirmed'));
  });
});

describe.each(['local', 'github'])('%s: the pull request of a task', (backend) => {
  async function proposed(files, policy = '') {
    const shop = await project(backend, { remote: true, policy });
    const task = await shop.ready('a', files, '--loc', '2');
    if (backend === 'local') {
      shop.git('push', '-q', 'origin', task.branch);
      shop.hub.file({ title: 'Work', head: task.branch, base: 'main' });
    }
    const item = shop.hub.items.at(-1);
    return { shop, task, item, review: reviewIn(shop), command: `gh pr merge ${item.number} --squash` };
  }

  test('is sent back for its zone, for a head that no receipt covers, and for failing checks', async () => {
    const { shop, task, review, command } = await proposed({ 'b/one': '1' });
    const refused = (words) => verdict(`${words}\nInstead: send it back: mault task reject 1`);
    expect(await review.askBash(command)).toMatchObject(refused('it changes b/one, outside its zone'));
    shop.gitIn(task.worktree, 'mv', 'b', 'a');
    const head = shop.commit(task.worktree).slice(0, 7);
    shop.gitIn(task.worktree, 'push', '-q', 'origin', `HEAD:${task.branch}`);
    expect(await review.askBash(command)).toMatchObject(refused(`no receipt covers its head, ${head}`));
    shop.hub.checks = () => ({ runs: [ran('failure')] });
    expect(await review.askBash(command)).toMatchObject(refused(`failing on ${head}: ci`));
  });

  test('makes the task done once it is merged, and the post-merge checks run on that commit', async () => {
    const policy = 'postMergeChecks: [test -f a/one && test -f "$HOME/healthy"]';
    const { shop, task, item, review, command } = await proposed({ 'a/one': '1\n2\n' }, policy);
    await shop.add('Next', 'a');
    // The server lacks what gh pr merge asks for, so it is told directly.
    const { ran, output } = await review.call('Bash', { command }, () => shop.hub.merge(item));
    expect(ran).toBe(true);
    const commit = output;
    await shop.ok(['claim'], task.worktree);
    expect(read(task.worktree, 'a/one')).toBe('1\n2\n');
    const merged = { commit, by: { login: 'dev' }, receipt: task.submitted.receipt, lines: 2, budgetHeld: true };
    expect(await shop.ok(['show', task.id])).toMatchObject({ state: 'done', merged });

    const receipt = 'mault receipt --summary Merged --json';
    expect((await review.bash(receipt)).output).toMatchObject({ code: 1, stderr: expect.stringContaining('healthy') });
    expect((await review.stop()).code).toBe(2);
    put(shop.home, { healthy: '' });
    const { stdout } = (await review.bash(receipt)).output;
    expect(JSON.parse(stdout).postMergeChecks).toMatchObject([{ commit, exitCode: 0 }]);
    expect((await review.stop()).code).toBe(0);
  });
});
