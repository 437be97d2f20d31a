import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRunning } from '../../../src/support/processes';
import { put, read } from '../../support/scratch';
import { DILIGENT, gate, stagedRepo, until } from '../../support/stage';

const add = (file) => `mault task add --title ${file} --zone ${file}`;
const RECEIPT = 'mault receipt --summary Queued';
const blocked = (summary) => `mault receipt --status blocked --summary "${summary}"`;

function plannedRepo(scripts = {}, files = {}) {
  const repo = stagedRepo(files);
  put(repo.root, { '.mault/plan.md': 'Write a.txt\n' });
  repo.script({ ...DILIGENT, orchestrator: `${add('a.txt')} && ${RECEIPT}`, ...scripts });
  return {
    ...repo,
    roles: () =>
      repo
        .openings()
        .map(({ record }) => record.role)
        .join(' '),
  };
}

const WHOLE_CHAIN = 'orchestrator worker review tester compliance';

describe('mault run', () => {
  test('goes down the chain once, and a second run repeats nothing', async () => {
    const repo = plannedRepo();
    const { code, stdout } = await repo.mault(['run', '--json', '--', '--model', 'opus']);
    const events = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([code, repo.roles()]).toEqual([0, WHOLE_CHAIN]);
    expect(events.filter(({ kind }) => kind === 'task').at(-1)).toMatchObject({ task: '1', state: 'done' });
    expect(events.at(-1).kind).toBe('finished');
    expect(repo.openings().every(({ args }) => args.includes('-p') && args.at(-1) === 'opus')).toBe(true);
    expect(read(repo.root, '.mault/reports/audit.md')).toContain('1 merged task, no findings');
    expect([(await repo.mault(['run'])).code, repo.roles()]).toEqual([0, WHOLE_CHAIN]);
    expect(await repo.json(['status'])).toMatchObject({ step: 'done', run: { state: 'finished' } });
  });

  test('works a queue that has no plan', async () => {
    const repo = stagedRepo();
    repo.script(DILIGENT);
    await repo.addTask('a.txt', 'a.txt');
    expect((await repo.mault(['run'])).code).toBe(0);
    expect(repo.openings()[0].record.role).toBe('worker');
    expect(existsSync(join(repo.root, 'a.txt'))).toBe(true);
  });

  test("the tester's failures become tasks, within --max-rounds", async () => {
    const repo = plannedRepo({
      orchestrator: `if [ -e a.txt ]; then ${add('fix.txt')}; else ${add('a.txt')}; fi; ${RECEIPT}`,
      tester: `if [ -e fix.txt ]; then ${DILIGENT.tester}; else ${blocked('fix.txt is missing')}; fi`,
    });
    const first = await repo.mault(['run', '--max-rounds', '1']);
    expect([first.code, first.stderr]).toEqual([1, expect.stringContaining('still fail after 1 round: fix.txt is')]);
    expect((await repo.mault(['run'])).code).toBe(0);
    expect(repo.roles()).toBe(`orchestrator worker review tester ${WHOLE_CHAIN}`);
    expect(repo.openings()[4].args[0]).toContain('"fix.txt is missing"');
  });

  test.each([
    ['workers only talk', { worker: 'true' }, 'no progress: 3 worker clients', 'orchestrator worker worker worker'],
    [
      'a worker is blocked',
      { worker: `mault task claim; ${blocked('needs b')}`, orchestrator: `${add('a.txt')} --key a` },
      '1 is escalated',
      'orchestrator worker orchestrator',
    ],
    ['the plan yields nothing', { orchestrator: RECEIPT }, 'made no tasks of the plan', 'orchestrator'],
    ['the orchestrator is blocked', { orchestrator: blocked('which?') }, 'is blocked: which?', 'orchestrator'],
    [
      'the tester has no receipt',
      { tester: 'true' },
      '3 tester clients',
      'orchestrator worker review tester tester tester',
    ],
    ['review is blocked', { review: blocked('new errors') }, 'is blocked: new errors', 'orchestrator worker review'],
    ['compliance objects', { compliance: blocked('do not ship') }, 'is blocked: do not ship', WHOLE_CHAIN],
    [
      'a receipt is gone',
      { tester: `rm $MAULT_ROOT/.mault/receipts/*.1.json; ${DILIGENT.tester}` },
      'audit has findings',
      WHOLE_CHAIN,
    ],
  ])('exits 1 when %s', async (_, scripts, message, roles) => {
    const repo = plannedRepo(scripts);
    const { code, stderr } = await repo.mault(['run']);
    expect([code, stderr, repo.roles()]).toEqual([1, expect.stringContaining(message), roles]);
  });

  test('claiming and releasing in a circle is no progress', async () => {
    const repo = plannedRepo({ worker: 'mault task claim; mault task release' });
    expect((await repo.mault(['run'])).stderr).toContain('no progress');
  });

  test.each([
    [[], 'there is no plan'],
    [['--workers', '0'], '1 or more'],
    [['--max-usd', 'lots'], 'above 0'],
    [['--', '--resume', 'x'], 'cannot pass --resume'],
    [['--', 'do it'], 'gives each client its prompt'],
  ])('refuses to begin with %j', async (args, message) => {
    const repo = stagedRepo();
    const { code, stderr } = await repo.mault(['run', ...args]);
    expect([code, stderr, repo.openings()]).toEqual([1, expect.stringContaining(message), []]);
  });
});

describe('limits', () => {
  test('--max-usd hands each client a share of what is left', async () => {
    const repo = plannedRepo();
    const { code, stderr } = await repo.mault(['run', '--workers', '1', '--max-usd', '0.5']);
    const shares = repo.openings().map(({ args }) => Number(args[args.indexOf('--max-budget-usd') + 1]));
    expect([code, stderr]).toEqual([1, expect.stringContaining('the limit of $0.5 is spent')]);
    expect(shares.slice(0, 2)).toEqual([0.5, 0.125]);
    expect(repo.roles()).not.toContain('tester');
  });

  test('--max-minutes ends a client that hangs', async () => {
    const repo = plannedRepo({ orchestrator: gate() });
    const { code, stderr } = await repo.mault(['run', '--max-minutes', '0.03']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('the limit of 0.03 minutes is reached')]);
    expect(repo.openings().filter(({ pid }) => isRunning(pid))).toEqual([]);
  });
});

describe('with two workers at work', () => {
  async function midway() {
    const orchestrator = `${add('a.txt')} && ${add('b.txt')} && ${RECEIPT}`;
    const repo = plannedRepo({
      orchestrator,
      worker: `mault task claim; echo $$ >> $STAGE/shells; ${gate()}; ${DILIGENT.worker}`,
    });
    const run = repo.background(['run']);
    const shells = () => (existsSync(`${repo.stage}/shells`) ? read(repo.stage, 'shells').trim().split('\n') : []);
    await until(() => shells().length === 2);
    return {
      repo,
      run,
      pids: [
        ...repo
          .openings()
          .slice(1)
          .map(({ pid }) => pid),
        ...shells().map(Number),
      ],
    };
  }

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s ends them and what they run, and the next run carries on', async (signal, code) => {
    const { repo, run, pids } = await midway();
    expect((await repo.mault(['run'])).stderr).toContain(`already under way here, as process ${run.child.pid}`);
    run.child.kill(signal);
    expect(await run.ended).toBe(code);
    await until(() => !pids.some((pid) => isRunning(pid)));
    repo.open();
    expect((await repo.mault(['run'])).code).toBe(0);
    expect(repo.roles().match(/orchestrator|worker/g)).toEqual(['orchestrator', ...Array(4).fill('worker')]);
    expect(existsSync(repo.slot('c'))).toBe(false);
  });

  test('after kill -9 the next run waits for them, and counts what they spent', async () => {
    const { repo, run } = await midway();
    run.child.kill('SIGKILL');
    await run.ended;
    expect((await repo.json(['status'])).run.state).toBe('crashed');
    const next = repo.background(['run']);
    await until(() => next.output.includes('Taking over'));
    repo.open();
    expect(await next.ended, next.output).toBe(0);
    expect(repo.roles().match(/orchestrator|worker/g)).toEqual(['orchestrator', 'worker', 'worker']);
    expect((await repo.json(['status'])).run.spentUsd).toBe(0.25 * repo.openings().length);
  });
});
