import stringWidth from 'string-width';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkoutAt } from '../../../src/git/layout';
import { createSession, updateSession } from '../../../src/state/sessions';
import { put } from '../../support/scratch';
import { DILIGENT, gate, stagedRepo, until } from '../../support/stage';

const WIDE = '購物車の合計 👩‍👩‍👧 '.repeat(9).trim();
const HOSTILE = 'Red \u001b[31m\u001b]0;x\u0007 \u202eevil\nStep  done';

describe('a busy board', () => {
  const repo = stagedRepo();
  beforeAll(async () => {
    await repo.addTask(WIDE, 'cart/**', '--files', '4', '--loc', '10');
    await repo.addTask('Cart tax', 'cart/tax.ts');
    await repo.addTask('Stuck', 'stuck');
    await repo.addTask('Docs', 'docs/**', '--seq', '2');
    repo.script({ worker: 'mault task claim 3; mault receipt --status blocked --summary "needs a key"' });
    await repo.mault(['start', 'worker']);
    repo.script({ worker: `mault task claim 1; mkdir cart; seq 8 > cart/a; ${gate()}` });
    repo.background(['start', 'worker']);
    await until(async () => (await repo.json(['status'])).agents.some(({ task }) => task?.used.loc === 8));
    const main = checkoutAt(repo.root);
    updateSession(main, repo.openings()[1].record.id, (session) =>
      Object.assign(session, { strays: { [HOSTILE]: 'x' } }),
    );
    createSession(main, {
      id: 'old',
      role: 'tester',
      source: 'start',
      worktree: repo.root,
      pid: process.pid,
      birth: '1',
    });
  });

  test('as JSON', async () => {
    const board = await repo.json(['status']);
    expect(board).toMatchObject({ step: 'worker', holds: [{ kind: 'stray' }], problems: [] });
    expect(board.escalations).toEqual([{ task: '3', reason: expect.stringContaining('needs a key') }]);
    expect(board.agents).toMatchObject([
      {
        role: 'worker',
        task: { id: '1', zone: ['cart/**'], budget: { files: 4, loc: 10 }, used: { files: 1, loc: 8 } },
      },
    ]);
    expect(board.tasks.map(({ waitsFor }) => waitsFor[0]?.reason)).toEqual([undefined, 'zone', undefined, 'sequence']);
  });

  test.each([30, 40, 80, 160])('fits %i columns, with nothing that a terminal obeys', async (columns) => {
    const { stdout } = await repo.mault(['status'], { env: { COLUMNS: String(columns) } });
    expect(stdout.split('\n').filter((line) => stringWidth(line) > columns)).toEqual([]);
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(stdout.match(/^Step/gm)).toHaveLength(1);
    expect(stdout).toContain('████████░░ 8/10 lines');
    expect(stdout).toContain('waits for');
  });
});

test('a task file written by hand shows with no queue and no session', async () => {
  const repo = stagedRepo();
  const task = { role: 'Worker', id: 7, title: 'By hand', zone: 'src', budget: { loc: 2 } };
  put(repo.root, { '.mault/current-task.json': JSON.stringify(task), 'src/a.ts': '1\n2\n3\n' });
  const { code, stdout } = await repo.mault(['status']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/\[worker\].*worker in shop \(not running\).*7 By hand.*██████████ 3\/2 lines/s);
});

test('what cannot be read is named, and the rest is still shown', async () => {
  const repo = stagedRepo({ '.mault/policy.yaml': 'chekcs: [x]\n' });
  put(repo.root, { '.mault/run.json': '{"ver', '.mault/sessions/cut.json': `{"pid": ${process.pid}` });
  const { code, stdout } = await repo.mault(['status']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/\[planner\].*policy\.yaml:1.*run\.json is cut short/s);
});

test('the step follows the chain', async () => {
  const repo = stagedRepo();
  repo.script(DILIGENT);
  const moves = [
    () => {},
    () => put(repo.root, { '.mault/plan.md': 'Plan' }),
    () => repo.addTask('a.txt', 'a.txt'),
    ...['worker', 'review', 'tester', 'compliance'].map((role) => () => repo.mault(['start', role])),
  ];
  const steps = [];
  for (const move of moves) {
    await move();
    steps.push((await repo.json(['status'])).step);
  }
  expect(steps).toEqual(['planner', 'orchestrator', 'worker', 'review', 'tester', 'compliance', 'done']);
});

test('--watch shows each change, and ends on Ctrl-C', async () => {
  const repo = stagedRepo();
  const watch = repo.background(['status', '--watch']);
  try {
    await until(() => watch.output.includes('no tasks'));
    await repo.addTask('Cart totals', 'cart');
    await until(() => watch.output.includes('Cart totals'));
  } finally {
    watch.child.kill('SIGINT');
  }
  expect(await watch.ended).toBe(0);
  expect(watch.output.match(/^Step/gm)).toHaveLength(2);
});
