// What an unattended run meets on its way, and gets past.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readClientResult } from '../../../src/hosts/claude/result';
import { put, read } from '../../support/scratch';
import { DILIGENT, stagedRepo } from '../../support/stage';

const rolesIn = (repo) =>
  repo
    .openings()
    .map(({ record }) => record.role)
    .join(' ');

async function queued(scripts = {}, files = {}) {
  const repo = stagedRepo(files);
  repo.script({ ...DILIGENT, ...scripts });
  await repo.addTask('a.txt', 'a.txt');
  return repo;
}

describe('an outage', () => {
  const result = (fields) =>
    JSON.stringify({ type: 'result', is_error: true, terminal_reason: 'api_error', ...fields });
  const limit = (resetsAt) =>
    `{"type":"rate_limit_event","rate_limit_info":{"status":"rejected","resetsAt":${resetsAt}}}`;

  test.each([
    [result({ api_error_status: 429 }), {}],
    [result({ api_error_status: 529 }), {}],
    [`${limit(100)}\n${result({ api_error_status: 429 })}`, { endsAt: 100_000 }],
    [result({ api_error_status: null, result: 'API Error: Connection error.' }), {}],
    [result({ api_error_status: 401 }), undefined],
    [result({ terminal_reason: 'max_turns', result: 'The test timed out' }), undefined],
  ])('is read from %s', (output, outage) => expect(readClientResult(output).outage).toEqual(outage));

  test('is waited out, however often it comes, and a task that it cut off is taken up again', async () => {
    const worker = `echo >> $STAGE/tries; [ $(wc -l < $STAGE/tries) -gt 4 ] || { mault task claim; echo 1 > $STAGE/outage; exit; }; ${DILIGENT.worker}`;
    const repo = await queued({ worker });
    const { code, stdout, stderr } = await repo.mault(['run', '--workers', '1']);
    expect(code, stderr).toBe(0);
    expect(stdout.match(/Waiting until .*\d\d:\d\d:\d\d for the API/g)).toHaveLength(4);
    expect((await repo.json(['task', 'show', '1'])).failures).toEqual([]);
  });

  test('that outlasts --max-minutes ends the run, saying until when', async () => {
    const repo = await queued({ worker: 'echo 7200 > $STAGE/outage' });
    const { code, stderr } = await repo.mault(['run', '--max-minutes', '60']);
    expect([code, stderr, rolesIn(repo)]).toEqual([1, expect.stringMatching(/lasts until .*\d\d:\d\d/), 'worker']);
  });
});

describe('a blocked task', () => {
  const ask = 'mault receipt --status blocked --summary "needs b.txt"';
  const worker = `mault task claim | grep -q ', b.txt' || { ${ask}; exit; }; touch b.txt; ${DILIGENT.worker}`;

  test.each(['--add-zone b.txt', '--zone a.txt b.txt'])(
    'goes to an orchestrator, whose %s the audit lists',
    async (flags) => {
      const repo = await queued({
        worker,
        orchestrator: `mault task edit 1 ${flags} --reopen; mault receipt --summary Granted`,
      });
      const { code, stderr } = await repo.mault(['run']);
      expect([code, rolesIn(repo)], stderr).toEqual([0, 'worker orchestrator worker review tester compliance']);
      expect(repo.openings()[1].args[0]).toContain('"needs b.txt"');
      expect((await repo.json(['audit'])).grants).toMatchObject([
        { task: '1', zone: ['b.txt'], by: { role: 'orchestrator' } },
      ]);
      expect(read(repo.root, '.mault/reports/audit.md')).toMatch(/\| 1 \| orchestrator \| b.txt \|/);
    },
  );

  test('goes there once, also over two runs, and only that task may be reopened', async () => {
    const orchestrator = 'mault task edit 2 --reopen 2> $STAGE/refusal; mault task edit 1 --files 9 --reopen';
    const repo = await queued({ worker: `mault task claim; ${ask}`, orchestrator });
    await repo.addTask('b.txt', 'b.txt');
    await repo.mault(['task', 'edit', '2', '--cancel']);
    for (const _ of [1, 2]) expect((await repo.mault(['run'])).stderr).toContain('1 is escalated');
    expect([rolesIn(repo), read(repo.stage, 'refusal')]).toEqual([
      'worker orchestrator worker',
      expect.stringContaining('may not reopen'),
    ]);
  });

  test('waits for a person when the policy says so', async () => {
    const repo = await queued({ worker }, { '.mault/policy.yaml': 'widenBlockedTasks: false' });
    expect([(await repo.mault(['run'])).code, rolesIn(repo)]).toEqual([1, 'worker']);
  });
});

test('review and tester get the present base, set up, while the person is on a branch with no policy', async () => {
  const policy = 'checks: [cmp deps package.json]\nworktrees: { setup: cp package.json deps }';
  const repo = stagedRepo({ '.mault/policy.yaml': policy, '.gitignore': 'deps\n', 'package.json': '' });
  const worker = DILIGENT.worker.replace('mault receipt', 'cp package.json deps; mault receipt');
  const tester = `cat .mault/plan.md deps > .mault/reports/test.md; ${DILIGENT.tester}`;
  repo.script({ ...DILIGENT, worker, tester, orchestrator: 'mault task add --title package.json --zone package.json' });
  repo.git('switch', '-qc', 'mine');
  repo.git('rm', '-q', '.mault/policy.yaml');
  repo.git('commit', '-qm', 'Mine');
  put(repo.root, { '.mault/plan.md': 'The plan\n', 'package.json': 'unsaved' });
  const { code, stderr } = await repo.mault(['run']);
  expect(code, stderr).toBe(0);
  expect(read(repo.root, '.mault/reports/test.md')).toBe(`The plan\n${repo.git('show', 'main:package.json')}\n`);
  expect((await repo.json(['task', 'show', '1'])).merged.checks).toHaveLength(1);
  expect([
    repo.git('branch', '--show-current'),
    read(repo.root, 'package.json'),
    existsSync(join(repo.root, 'deps')),
  ]).toEqual(['mine', 'unsaved', false]);
});

test('a base that turns red gets a task that mends it, and the task that waited merges with no strike', async () => {
  const breaks = `[ -e $STAGE/broke ] || (touch $STAGE/broke; cd $MAULT_ROOT; touch fix.txt; git add fix.txt; git commit -qm Red)`;
  const repo = await queued(
    { review: `${breaks}; ${DILIGENT.review}`, orchestrator: 'mault task add --title fix.txt --zone fix.txt' },
    { '.mault/policy.yaml': 'checks: [test ! -e fix.txt -o -s fix.txt]' },
  );
  const { code, stdout, stderr } = await repo.mault(['run']);
  expect(code, stdout + stderr).toBe(0);
  expect(await repo.json(['task', 'list'])).toMatchObject([{ state: 'done', failures: [] }, { state: 'done' }]);
});
