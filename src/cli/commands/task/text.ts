// Tasks for a person to read. All of a task's text is someone else's.
import type { ListedTask } from '../../../flow/queue/queue';
import { describeWish } from '../../../policy/wish';
import type { QueuedTask, TaskState } from '../../../state/queue/record';
import { harmless, harmlessLines, paint, type Style } from '../../../support/terminal';
import { plural, shorten } from '../../../support/text';

type Shown = QueuedTask & Partial<ListedTask>;

const COLOURS: Record<TaskState, Style> = {
  open: 'bold',
  claimed: 'cyan',
  ready: 'green',
  'needs-fix': 'yellow',
  escalated: 'red',
  done: 'dim',
  cancelled: 'dim',
};
const STATE_WIDTH = 9;
const MAX_REMARK = 200;

export function listTasks(tasks: readonly ListedTask[]): string {
  const idWidth = tasks.reduce((widest, { id }) => Math.max(widest, id.length), 0);
  const lines = tasks.map((task) => {
    const state = paint(COLOURS[task.state], task.state.padEnd(STATE_WIDTH));
    const head = `${harmless(task.id).padStart(idWidth)}  ${state}  seq ${task.seq}  ${harmless(task.title)}`;
    const remark = harmless([shorten(remarkOn(task), MAX_REMARK), ignoredIn(task)].filter(Boolean).join('; '));
    return remark ? `${head}  ${paint('dim', `(${remark})`)}` : head;
  });
  return lines.join('\n');
}

function ignoredIn({ ignoredEdit }: Shown): string | undefined {
  return ignoredEdit && `an edit of its issue by ${ignoredEdit} does not count`;
}

function remarkOn(task: Shown): string {
  const { state, holder, waitsFor = [], merged } = task;
  if (waitsFor.length > 0) return `waits for ${waitsFor.map(({ text }) => text).join('; ')}`;
  if (task.fault) return `its issue must be corrected: ${task.fault}`;
  if (state === 'claimed') return `${task.abandoned ? 'abandoned' : 'held'} by ${holder?.worktree}`;
  if (state === 'ready' && task.redBase) return `waits for ${task.base} to be mended: ${task.redBase.reason}`;
  if (state === 'ready') return `waits for review${task.pull === undefined ? '' : ` of pull request #${task.pull}`}`;
  if (state === 'needs-fix') return task.failures.at(-1)?.reason ?? '';
  if (state === 'escalated') return `waits for the supervisor: ${task.escalation?.reason}`;
  return state === 'done' && merged ? `merged as ${merged.commit.slice(0, 7)}` : '';
}

export function describeTask(task: Shown): string {
  const { files, loc } = task.budget;
  const limits = [files === undefined ? [] : plural(files, 'file'), loc === undefined ? [] : plural(loc, 'line')];
  const facts = {
    state: [task.state, remarkOn(task)].filter(Boolean).join(', '),
    zone: task.zone.join(', '),
    budget: limits.flat().join(', '),
    ignored: ignoredIn(task),
    granted: task.grants?.map((grant) => `${describeWish(grant)} (by ${grant.by.role ?? 'a person'})`).join('; '),
    sequence: String(task.seq),
    after: task.after.join(', '),
    branch: task.base ? `${task.branch}, from ${task.base}` : task.branch,
    checks: task.checks?.join('; '),
    commit: task.submitted?.commit,
    receipt: task.submitted?.receipt,
    summary: task.submitted?.summary,
  };
  const rows = Object.entries(facts).flatMap(([name, value]) => (value ? `  ${name.padEnd(9)}${harmless(value)}` : []));
  const failures = task.failures.map(({ at, reason, output }) => `Sent back at ${at}: ${reason}\n${output}`.trim());
  const head = [`Task ${harmless(task.id)}: ${harmless(task.title)}`, ...rows].join('\n');
  return [head, ...[task.body, ...failures].filter(Boolean).map(harmlessLines)].join('\n\n');
}
