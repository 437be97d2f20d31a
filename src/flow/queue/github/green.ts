// Which of a commit's reports count, and whether they allow a merge. No I/O.
import { listSome } from '../../../support/text';
import type { CheckRun, Reports, WorkflowRun } from './checks';

export interface RequiredCheck {
  name: string;
  /** The id of the app that it must come from. */
  app?: number;
}

export interface RemoteCheck {
  name: string;
  result: 'green' | 'pending' | 'failing';
  /** GitHub's own word for how it ended. */
  outcome: string;
  details: string;
}

export interface NotGreen {
  /** `stalled` ones have tested nothing, and will not go on unless a person acts. */
  kind: 'failing' | 'pending' | 'stalled' | 'absent';
  fact: string;
  details: string;
}

const GREEN = ['success', 'neutral', 'skipped'];
const FAILING = ['failure', 'error', 'timed_out'];
const PENDING = ['pending', 'expected'];
/** Stands for the start of a run that is queued, and so is later than any other. */
const NOT_YET = '9999-12-31T23:59:59Z';

export function checksIn(reports: Reports, required: readonly RequiredCheck[] = []): RemoteCheck[] {
  const { runs, statuses, workflows } = withoutSuperseded(reports);
  const workflowOf = ({ check_suite }: CheckRun) =>
    check_suite ? workflows.find(({ check_suite_id }) => check_suite_id === check_suite.id) : undefined;
  const current = newestOf(workflows, sourceOf, (run) => [run.run_started_at, run.id]);
  const keyOf = (run: CheckRun, workflow = workflowOf(run)) =>
    `${workflow ? sourceOf(workflow) : run.app?.id} ${run.name}`;
  // filter=latest works within a suite, and each run of a workflow is a suite of its own.
  const newest = newestOf(runs, keyOf, (run) => [
    run.status === 'completed' ? run.started_at : run.started_at || NOT_YET,
    run.id,
  ]);
  const counted = runs.filter((run) => {
    const workflow = workflowOf(run);
    const isReplaced = workflow && isOutdated(run, workflow, current.get(sourceOf(workflow)) ?? workflow);
    return !isReplaced && newest.get(keyOf(run))?.check_suite?.id === run.check_suite?.id;
  });
  const isReported = ({ name, app }: RequiredCheck) =>
    counted.some((run) => run.name === name && (app === undefined || (run.app?.id ?? app) === app)) ||
    statuses.some(({ context }) => context === name);
  const hasJobs = (workflow: WorkflowRun) => counted.some((run) => workflowOf(run) === workflow);
  return [
    ...counted.map((run) => fromRun(run, workflowOf(run))),
    ...statuses.map(({ context, state, description, target_url }) =>
      checkOf(context, state, [description, target_url]),
    ),
    ...[...current.values()].flatMap((workflow) => fromWorkflow(workflow, hasJobs(workflow)) ?? []),
    ...required.filter((check) => !isReported(check)).map(({ name }) => checkOf(name, 'expected', [])),
  ];
}

/** A concurrency group that spans events cancels the run of the push for that of the pull request, on every commit. */
function withoutSuperseded({ runs, statuses, workflows }: Reports): Reports {
  const supersedes = (other: WorkflowRun, run: WorkflowRun) =>
    other.event !== run.event &&
    sourceOf({ ...other, event: run.event }) === sourceOf(run) &&
    (other.run_started_at ?? '') >= (run.run_started_at ?? '') &&
    !['cancelled', 'skipped'].includes(other.conclusion ?? '');
  const gone = workflows.filter(
    (run) => run.conclusion === 'cancelled' && workflows.some((other) => supersedes(other, run)),
  );
  const isGone = ({ check_suite }: CheckRun) =>
    gone.some((run) => check_suite && run.check_suite_id === check_suite.id);
  return {
    runs: runs.filter((run) => !isGone(run)),
    statuses,
    workflows: workflows.filter((run) => !gone.includes(run)),
  };
}

/** As in gh pr checks, a workflow counts once for each event that started it. */
function sourceOf({ workflow_id, name, event }: WorkflowRun): string {
  return `${workflow_id ?? name}/${event}`;
}

function newestOf<Run>(runs: Run[], keyOf: (run: Run) => string, ageOf: (run: Run) => [unknown, unknown]) {
  const order = (run: Run) =>
    ageOf(run)
      .map((part) => String(part ?? '').padStart(20))
      .join();
  return new Map(runs.toSorted((a, b) => (order(a) < order(b) ? -1 : 1)).map((run) => [keyOf(run), run]));
}

/** A later run or attempt of its workflow may not have come to this job yet. */
function isOutdated(run: CheckRun, own: WorkflowRun, newest: WorkflowRun): boolean {
  if (own !== newest) return newest.status !== 'completed' || outcomeOf(run, own) === 'cancelled';
  const isEarlierAttempt = (own.run_attempt ?? 1) > 1 && (run.started_at ?? NOT_YET) < (own.run_started_at ?? '');
  return isEarlierAttempt && own.status !== 'completed';
}

function outcomeOf({ status, conclusion }: CheckRun, workflow: WorkflowRun | undefined): string {
  // A job that sums up the others fails when they are cancelled.
  if (conclusion === 'failure' && workflow?.conclusion === 'cancelled') return 'cancelled';
  return (status === 'completed' && conclusion) || 'pending';
}

function fromRun(run: CheckRun, workflow: WorkflowRun | undefined): RemoteCheck {
  return checkOf(run.name, outcomeOf(run, workflow), [run.output?.title, run.output?.summary, run.html_url]);
}

/** Its jobs speak for one that has ended. With no job, it failed before it could test anything. */
function fromWorkflow({ name, status, conclusion, html_url }: WorkflowRun, hasJobs: boolean): RemoteCheck | undefined {
  const check = (outcome: string) => checkOf(name ?? 'a workflow', outcome, [html_url]);
  if (status !== 'completed') return check(status === 'action_required' ? status : 'pending');
  if (!conclusion || GREEN.includes(conclusion)) return undefined;
  if (!FAILING.includes(conclusion)) return check(conclusion);
  return hasJobs ? undefined : check('startup_failure');
}

function checkOf(name: string, outcome: string, details: (string | null | undefined)[]): RemoteCheck {
  const result = GREEN.includes(outcome) ? 'green' : FAILING.includes(outcome) ? 'failing' : 'pending';
  return { name, outcome, result, details: details.filter(Boolean).join('\n') };
}

/** Green takes one check that passed: one that was skipped has tested nothing. */
export function notGreen(checks: readonly RemoteCheck[], commit: string): NotGreen | undefined {
  const short = commit.slice(0, 7);
  const kinds = [
    ['failing', ({ result }) => result === 'failing'],
    ['stalled', ({ result, outcome }) => result === 'pending' && !PENDING.includes(outcome)],
    ['pending', ({ result }) => result === 'pending'],
  ] satisfies [NotGreen['kind'], (check: RemoteCheck) => boolean][];
  for (const [kind, isOfKind] of kinds) {
    const found = checks.filter(isOfKind);
    if (found.length === 0) continue;
    const names = found.map(({ name, outcome }) =>
      kind === 'failing' || outcome === 'pending' ? name : `${name} (${outcome})`,
    );
    const details = found.map((check) => `${check.name}: ${check.outcome}\n${check.details}`.trim()).join('\n\n');
    return { kind, fact: `checks are ${kind} on ${short}: ${listSome([...new Set(names)], 5)}`, details };
  }
  if (checks.some(({ outcome }) => outcome === 'success')) return undefined;
  return { kind: 'absent', fact: `no checks have run on ${short}`, details: '' };
}
