import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildAudit } from '../../../src/flow/audit/report';
import { checkoutAt } from '../../../src/git/layout';
import { log } from '../../../src/state/log';
import { loadPolicy } from '../../../src/state/policy-file';
import { put, read } from '../../support/scratch';
import { DILIGENT, gate, stagedRepo, until } from '../../support/stage';

async function mergedRepo(repo = stagedRepo({ '.mault/policy.yaml': 'checks: ["true"]\n' })) {
  repo.script(DILIGENT);
  await repo.addTask('a.txt', 'a.txt', '--files', '1', '--loc', '5');
  await repo.mault(['start', 'worker']);
  await repo.mault(['start', 'review']);
  return repo;
}

const receiptsOf = ({ root }) => readdirSync(join(root, '.mault/receipts')).map((name) => `.mault/receipts/${name}`);

describe('a sound merge', () => {
  let repo;
  let task;
  beforeAll(async () => {
    repo = await mergedRepo();
    task = await repo.json(['task', 'show', '1']);
  });

  test('holds on all four counts', async () => {
    const held = { receipt: 'held', zone: 'held', budget: 'held', checks: 'held' };
    const tasks = [{ id: '1', files: 1, lines: 1, mergedBy: { role: 'review' }, findings: [], ...held }];
    expect(await repo.json(['audit'])).toMatchObject({ ok: true, tasks, retention: { days: 90 } });
  });

  test.each([
    ['a zone that the commit left', () => ({ zone: ['b/**'] }), {}, 'it changed a.txt, outside its zone'],
    ['a budget that it passed', () => ({ budget: { loc: 0 } }), {}, 'it passed its budget: 1 of 0 lines'],
    ['other code', () => ({ submitted: { commit: repo.git('rev-parse', 'HEAD^') } }), {}, 'for other code'],
    ["another task's receipt", () => ({ id: '2' }), {}, 'for another task'],
    ['a check that never ran', () => ({ checks: ['npm test'] }), {}, 'without running npm test'],
    ['no receipt', () => ({}), { receipt: undefined }, 'without a receipt'],
    ['an invented receipt', () => ({}), { receipt: 'MAULT-TASK-1-abc-1/1-1' }, 'missing or was altered'],
    ['a commit that is not on the base', () => ({}), { commit: 'f'.repeat(40) }, 'not on the base branch'],
    ['wrong figures', () => ({}), { files: 0, lines: 0 }, 'its commit has 1 file and 1 line'],
    ['a hung check', () => ({}), { checks: [{ command: 'slow', exitCode: null }] }, 'slow had not passed'],
    ['a pending check', () => ({}), { remoteChecks: [{ name: 'ci', result: 'pending' }] }, 'ci had not passed'],
  ])('but a record with %s is a finding', (_, change, evidence, finding) => {
    const main = checkoutAt(repo.root);
    const audit = buildAudit(main, loadPolicy(main), [
      { ...task, ...change(), merged: { ...task.merged, ...evidence } },
    ]);
    expect([audit.ok, audit.tasks[0].findings]).toEqual([false, [expect.stringContaining(finding)]]);
  });

  test('the Markdown lists the log and other commits, and keeps their text as text', async () => {
    const hostile = '| ![x](http://e.example) <img> \u001b[2J\n# Fine';
    for (const kind of ['refusal', 'incomplete', 'supervisor'])
      log(checkoutAt(repo.root), { kind, message: `${kind} ${hostile}` });
    repo.git('commit', '--allow-empty', '-qm', 'By hand');
    const { code, stdout } = await repo.mault(['audit', '--out', '../out/audit.md']);
    const report = read(repo.base, 'out/audit.md');
    expect([code, stdout]).toEqual([0, '']);
    expect(report).toMatch(
      /By hand.*## Refusals.*refusal.*## Incomplete stops.*incomplete.*## Supervisor actions.*supervisor/s,
    );
    expect(report).toContain(String.raw`refusal \| !\[x\](http\://e.example) \<img\> \\u001b\[2J # Fine |`);
  });
});

describe('--prune', () => {
  test('removes old records, keeps what is needed, and makes no finding', async () => {
    const repo = await mergedRepo();
    await repo.addTask('b.txt', 'b.txt');
    await repo.mault(['start', 'worker']);
    repo.script({ tester: gate() });
    repo.background(['start', 'tester']);
    await until(() => repo.openings().length === 4);
    expect(await repo.json(['audit', '--prune'])).toMatchObject({ sessions: 0, receipts: 0, logEntries: 0 });
    expect(await repo.json(['audit', '--prune', '--days', '0'])).toMatchObject({ sessions: 2, receipts: 1 });
    const kept = repo
      .openings()
      .slice(2)
      .map(({ record }) => `${record.id}.json`);
    expect(readdirSync(join(repo.root, '.mault/sessions')).sort()).toEqual(kept.sort());
    await repo.mault(['task', 'merge', '2']);
    expect(await repo.json(['audit'])).toMatchObject({ ok: true, tasks: [{ receipt: 'pruned' }, { receipt: 'held' }] });
  });

  test.each([
    ['altered', (repo, path) => put(repo.root, { [path]: read(repo.root, path).replace('Wrote', 'Forged') })],
    ['deleted', (repo, path) => rmSync(join(repo.root, path))],
  ])('does not hide a receipt that was %s', async (_, spoil) => {
    const repo = await mergedRepo();
    spoil(repo, receiptsOf(repo)[0]);
    await repo.mault(['audit', '--prune', '--days', '0']);
    const { code, stdout } = await repo.mault(['audit']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('is missing or was altered')]);
  });
});

test.each([[['start', 'supervisor']], [['run']], [['audit', '--prune']]])(
  "an agent's own mault %j is refused",
  async (args) => {
    const repo = stagedRepo();
    repo.script({ compliance: `mault ${args.join(' ')}` });
    const { code, stderr } = await repo.mault(['start', 'compliance']);
    expect([code, stderr, repo.openings().length]).toEqual([1, expect.stringMatching(/compliance may not/), 1]);
  },
);
