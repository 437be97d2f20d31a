import { appendFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { widthOf } from '../../../src/flow/board/cells';
import { renderRunBoard } from '../../../src/flow/board/run-render';
import { StreamReader } from '../../../src/hosts/claude/stream';
import { Tail } from '../../../src/support/tail';
import { put, scratchFolder } from '../../support/scratch';
import { DILIGENT, stagedRepo } from '../../support/stage';

const said = (...content) => ({ type: 'assistant', message: { id: 'm1', usage: { input_tokens: 7 }, content } });
const CALL = said({ type: 'tool_use', name: 'Bash', input: { command: 'npm test' } });
const RESULT = { type: 'result', result: 'Done', total_cost_usd: 0.5 };

test('a run tells of calls, refusals, merges and waits, keeps the conversations, and ends with a summary', async () => {
  const repo = stagedRepo({ '.mault/policy.yaml': 'version: 1\nchecks: ["true"]\n' });
  put(repo.stage, {
    'worker.jsonl': `${JSON.stringify(said({ type: 'text', text: 'Hi\u001b[2J' }))}\n${JSON.stringify(CALL)}\n`,
  });
  repo.script({
    ...DILIGENT,
    worker: `if [ -e a.txt ]; then mault task claim; mault receipt --status blocked --summary "needs c"; exit; fi
      mault clean; ${DILIGENT.worker}`,
  });
  await repo.addTask('a.txt', 'a.txt');
  await repo.addTask('b.txt', 'b.txt', '--after', '1');
  const { code, stdout } = await repo.mault(['run']);
  expect(code).toBe(1);
  expect(stdout).not.toContain('\u001b');
  for (const line of [
    /worker-\w+: Bash npm test/,
    /worker-\w+ was refused \[.+\]: .*mault clean/,
    /Task 2 waits for .*1/,
    /merging task 1: squashing it onto main\n(.*\n)*.*running the checks: true\n(.*\n)*.*landing it on main/,
    /Left:\n {2}task 2: b.txt \(escalated: needs c\)\n +mault start supervisor/,
  ])
    expect(stdout).toMatch(line);
  const [, commit, session] = /Merged: 1 task\n {2}task 1: a.txt\n +git show (\w+)\n +mault conversation (\S+)/.exec(
    stdout,
  );
  expect(repo.git('rev-parse', commit)).toBe(repo.git('rev-parse', 'main'));

  const shown = (await repo.mault(['conversation', session])).stdout;
  expect(shown).toMatch(/agent +Hi\\u001b\[2J\n\ncall +Bash npm test\n\nend +finished, \$0.25/);
  expect(await repo.json(['conversation', '1'])).toMatchObject([{ session, role: 'worker', task: '1' }]);
  expect((await repo.json(['conversation'])).length).toBe(repo.openings().length);
  expect(await repo.mault(['conversation', '../run'])).toMatchObject({ code: 1, stdout: '' });
  const last = JSON.parse((await repo.mault(['run', '--json'])).stdout.trim().split('\n').at(-1));
  expect(last).toMatchObject({ kind: 'stopped', merged: [{ task: '1' }], left: [{ task: '2', state: 'escalated' }] });
});

describe("a client's output", () => {
  const failure = { type: 'tool_result', is_error: true, content: [{ type: 'text', text: 'No' }, { type: 'image' }] };
  test.each([
    ['an earlier release', JSON.stringify(RESULT, null, 2), [{ kind: 'end', text: 'Done', costUsd: 0.5 }]],
    ['an earlier release with --verbose', JSON.stringify([CALL, RESULT]), [{ text: 'npm test' }, { kind: 'end' }]],
    ['a crash', `${JSON.stringify(CALL)}\nnull\n{"type":"as`, [{ tool: 'Bash' }, { kind: 'other' }]],
    [
      'a subagent',
      JSON.stringify({ type: 'user', parent_tool_use_id: 't', message: { content: [failure] } }),
      [{ kind: 'result', failed: true, text: 'No\n[image]', isSubagent: true }],
    ],
    ['nothing', '', []],
  ])('is read from %s', (_, text, turns) => expect(new StreamReader().readAll(text)).toMatchObject(turns));

  test('counts the tokens of a message once', () => {
    const reader = new StreamReader();
    reader.readAll([CALL, CALL].map((record) => JSON.stringify(record)).join('\n'));
    expect(reader.tokens).toBe(7);
  });

  test('is followed by whole lines, also when the file is replaced', () => {
    const folder = scratchFolder();
    const path = join(folder, 'out');
    put(folder, { out: 'old\n', next: 'a longer first line\n' });
    const tail = new Tail(path).skip();
    appendFileSync(path, 'é\nha');
    expect(tail.lines()).toEqual(['é']);
    appendFileSync(path, 'lf\n');
    expect([tail.lines(), tail.lines()]).toEqual([['half'], []]);
    renameSync(join(folder, 'next'), path);
    expect(tail.lines()).toEqual(['a longer first line']);
  });
});

test.each([30, 60, 140])('the live board shows every part within %i columns', (width) => {
  const session = 'worker-1a2b3c4d';
  const task = {
    id: '1',
    title: '購入\u001b[2J'.repeat(30),
    budget: { files: 5, loc: 200 },
    used: { files: 2, loc: 164 },
  };
  const board = {
    repository: 'shop',
    now: 9000,
    startedAt: 0,
    maxUsd: 5,
    record: { round: 1, spentUsd: 1.5, clients: [{ session, maxUsd: 1 }] },
    tasks: [],
    activities: new Map([[session, { tokens: 12_000, action: { text: 'Bash npm test', at: 6000 } }]]),
    agents: [{ session, task, hold: { text: 'strayed' } }],
    merge: { task: '2', text: 'checks', at: new Date(0).toISOString() },
    waits: ['Task 3 waits for task 1'],
    events: [{ kind: 'refusal', text: 'no\nway', at: 0 }, ...Array(50).fill({ kind: 'note', text: 'note', at: 0 })],
  };
  const lines = renderRunBoard(board, width, 23);
  expect(lines.length).toBeLessThanOrEqual(23);
  expect(lines.filter((line) => widthOf(line) > width || line.includes('\u001b') || line.includes('\n'))).toEqual([]);
  const text = lines.join(' ').replace(/ +/g, ' ');
  for (const part of [
    '$1.50 of $5.00',
    '(held)',
    '12K tokens',
    '3 s ago: Bash',
    '2/5 files',
    '164/200 lines',
    'strayed',
  ])
    expect(text).toContain(part);
  expect(text).toMatch(/task 2: checks \(9 s\).*Task 3 waits.*no way/);
});
