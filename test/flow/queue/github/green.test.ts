import { expect, test } from 'vitest';
import { checksIn, notGreen } from '../../../../src/flow/queue/github/green';

const at = (minute) => `2030-01-01T10:${String(minute).padStart(2, '0')}:00Z`;
const ended = (conclusion) =>
  ['queued', 'in_progress', 'waiting'].includes(conclusion)
    ? { status: conclusion, conclusion: null }
    : { status: 'completed', conclusion };

/** The nth run of a workflow is the nth suite, and starts in the nth minute. */
const job = (suite, how, fields = {}) => ({
  ...{ id: suite, name: 'test', check_suite: { id: suite }, app: { id: 15368 } },
  ...{ started_at: how === 'queued' ? null : at(suite), ...ended(how), ...fields },
});
const workflow = (suite, how, fields = {}) => ({
  ...{ id: suite, name: 'CI', workflow_id: 1, event: 'pull_request', check_suite_id: suite },
  ...{ run_attempt: 1, run_started_at: at(suite), ...ended(how), ...fields },
});
/** Runs of one workflow with one job, oldest first. GitHub lists the newest first. */
const history = (...hows) => ({
  runs: hows.map((how, index) => job(index + 1, how)).reverse(),
  workflows: hows.map((how, index) => workflow(index + 1, how)).reverse(),
});
const BOT = [{ context: 'cla', state: 'success' }];
const beside = (how, fields) => ({
  runs: [job(1, how), job(2, 'success')],
  workflows: [workflow(1, how, fields), workflow(2, 'success')],
});

test.each([
  ['a bot alone, where there is no CI', { statuses: BOT }, undefined],
  ['a bot, and CI that is queued with no job yet', { statuses: BOT, workflows: [workflow(1, 'queued')] }, 'pending'],
  [
    'a first job that passed, with more to come',
    { ...history('success'), workflows: [workflow(1, 'in_progress')] },
    'pending',
  ],
  [
    'a first job that failed, with more to come',
    { ...history('failure'), workflows: [workflow(1, 'in_progress')] },
    'failing',
  ],
  ['a workflow that awaits approval', { statuses: BOT, workflows: [workflow(1, 'action_required')] }, 'stalled'],
  ['a workflow that could not start', { statuses: BOT, workflows: [workflow(1, 'startup_failure')] }, 'stalled'],
  ['a workflow that failed with no job', { statuses: BOT, workflows: [workflow(1, 'failure')] }, 'stalled'],
  ['a workflow that was skipped', { statuses: BOT, workflows: [workflow(1, 'skipped')] }, undefined],
  ['an old cancelled beside a new success', history('cancelled', 'success'), undefined],
  ['an old failure beside a new success', history('failure', 'success'), undefined],
  ['an old success beside a new failure', history('success', 'failure'), 'failing'],
  ['an old success beside a new cancelled', history('success', 'cancelled'), 'stalled'],
  ['an old failure beside a job that is queued', history('failure', 'queued'), 'pending'],
  [
    'an old failure beside a run with no job yet',
    { ...history('failure', 'queued'), runs: [job(1, 'failure')] },
    'pending',
  ],
  [
    'an older run that was started again',
    {
      runs: [job(1, 'success', { started_at: at(9) }), job(2, 'failure')],
      workflows: [workflow(1, 'success', { run_attempt: 2, run_started_at: at(9) }), workflow(2, 'failure')],
    },
    undefined,
  ],
  [
    'a failure whose next attempt is queued',
    { runs: [job(1, 'failure')], workflows: [workflow(1, 'queued', { run_attempt: 2, run_started_at: at(9) })] },
    'pending',
  ],
  [
    'a cancelled matrix job that never got its name',
    {
      ...history('cancelled', 'success'),
      runs: [job(1, 'cancelled', { name: 'test (${{ os }})' }), job(2, 'success')],
    },
    undefined,
  ],
  [
    'a summing job that failed for a cancellation',
    { runs: [job(1, 'failure')], workflows: [workflow(1, 'cancelled')] },
    'stalled',
  ],
  [
    'a failure that cancelled its neighbours',
    { runs: [job(1, 'failure'), job(1, 'cancelled', { name: 'e2e' })], workflows: [workflow(1, 'failure')] },
    'failing',
  ],
  ['a failure of that name in another workflow', beside('failure', { workflow_id: 2 }), 'failing'],
  ['a failure of that name for another event', beside('failure', { event: 'push' }), 'failing'],
  ["a push's run that the pull request's cancelled", beside('cancelled', { event: 'push' }), undefined],
  ['a cancelled run of another workflow', beside('cancelled', { workflow_id: 2 }), 'stalled'],
  [
    'a run that was cancelled after that of another event passed',
    beside('cancelled', { event: 'push', run_started_at: at(9) }),
    'stalled',
  ],
  [
    'a cancelled run beside one that another event skipped',
    { statuses: BOT, workflows: [workflow(1, 'cancelled'), workflow(2, 'skipped', { event: 'pull_request_review' })] },
    'stalled',
  ],
  ["another app's old success and queued run", { runs: history('success', 'queued').runs }, 'pending'],
  ["another app's old failure and queued run", { runs: history('failure', 'queued').runs }, 'pending'],
  ['two jobs of one name in one run', { runs: [job(1, 'failure'), job(1, 'success', { id: 2 })] }, 'failing'],
  ["another app's old cancelled and new success", { runs: history('cancelled', 'success').runs }, undefined],
  ['a run that timed out', history('timed_out'), 'failing'],
  ['a stale run', { runs: [job(1, 'stale')] }, 'stalled'],
  ['a required check that has not reported', { statuses: BOT, required: [{ name: 'test' }] }, 'pending'],
  ['a required check from another app', { ...history('success'), required: [{ name: 'test', app: 7 }] }, 'pending'],
  [
    'required checks of both kinds',
    { ...history('success'), statuses: BOT, required: [{ name: 'test', app: 15368 }, { name: 'cla' }] },
    undefined,
  ],
])('%s', (_what, { runs = [], statuses = [], workflows = [], required }, kind) => {
  expect(notGreen(checksIn({ runs, statuses, workflows }, required), 'abc')?.kind).toBe(kind);
});
