import type { TaskState } from '../../state/queue/record';
import { nameOf } from '../../support/paths';
import { harmless, paint, type Style } from '../../support/terminal';
import { plural } from '../../support/text';
import { describeOutage } from '../run/outage';
import { notCounting } from '../run/spend';
import type { BoardAgent } from './agents';
import type { Board, BoardTask } from './board';
import { cut, fit, widthOf, wrap } from './cells';
import { CHAIN } from './chain';

const NARROW = 70;
const BAR_CELLS = 10;
const WARN_AT = 0.8;
const MOST_TASKS = 30;

/** In the order that tasks are listed: what needs someone comes first. */
const STATE_STYLES: Record<TaskState, Style> = {
  escalated: 'red',
  'needs-fix': 'yellow',
  ready: 'green',
  claimed: 'cyan',
  open: 'dim',
  done: 'dim',
  cancelled: 'dim',
};

/** No line is wider than `width`, and none holds anything that a terminal would obey but our own colours. */
export function renderBoard(board: Board, width: number): string[] {
  const { agents, holds, escalations, problems } = board;
  const item = (text: string) => hanging('  ', text, width, 4);
  const section = (title: string, style: Style, lines: string[]) =>
    lines.length > 0 ? ['', paint(style, title), ...lines] : [];
  const stuck = escalations.map(({ task, role, reason }) => `${task ? `task ${task}` : role}: ${reason}`);
  return [
    ...heading(board, width),
    ...section('Problems', 'red', problems.flatMap(item)),
    ...section(
      'Holds',
      'red',
      holds.flatMap(({ session, text }) => item(`${session} ${text}`)),
    ),
    ...section('Escalations', 'red', stuck.flatMap(item)),
    ...section(
      'Agents',
      'bold',
      agents.length > 0 ? agents.flatMap((agent) => agentLines(agent, width)) : item('none at work'),
    ),
    ...section('Queue', 'bold', queueLines(board.tasks, width)),
  ];
}

export function hanging(label: string, text: string, width: number, most: number): string[] {
  const indent = ' '.repeat(label.length);
  return wrap(harmless(text), width - label.length, most).map((line, at) => (at === 0 ? label : indent) + line);
}

function heading({ repository, step, next, run, merge }: Board, width: number): string[] {
  const steps: string[] = CHAIN.some((name) => name === step) ? [...CHAIN] : [step];
  const shown = steps.map((name) => (name === step ? paint('cyan', `[${name}]`) : paint('dim', name)));
  const fits = `Step  ${steps.join(' › ')}[]`.length <= width;
  const chain = steps.length > 1 && fits ? shown.join(' › ') : paint('cyan', step);
  const place = steps.length > 1 && !fits ? ` (${steps.indexOf(step) + 1} of ${steps.length})` : '';
  const why = run?.state === 'stopped' ? `: ${run.reason}` : '';
  return [
    paint('bold', cut(harmless(repository), width)),
    `Step  ${chain}${place}`,
    ...hanging('Next  ', next, width, 3),
    ...(run
      ? hanging(
          'Run   ',
          `${run.state}, round ${run.round}, $${run.spentUsd.toFixed(2)}${notCounting(run)}${why}`,
          width,
          3,
        )
      : []),
    ...(run?.waitsUntil ? hanging('      ', describeOutage(Date.parse(run.waitsUntil)), width, 2) : []),
    ...(merge ? hanging('Merge ', `task ${merge.task}: ${merge.text}`, width, 2) : []),
  ];
}

function agentLines({ session, role, live, worktree, task, hold }: BoardAgent, width: number): string[] {
  const name = session?.startsWith(`${role}-`) ? session : role;
  const marks = [hold && 'held', !live && 'not running'].filter(Boolean).join(', ');
  const head = hanging('  ', `${name} in ${nameOf(worktree)}${marks && ` (${marks})`}`, width, 2);
  const lines = head.map((line) => paint(hold ? 'red' : 'bold', line));
  if (!task) return lines;
  const { id, title, zone } = task;
  const named = [id, title].filter(Boolean).join(' ');
  return [
    ...lines,
    ...(named ? hanging('    task  ', named, width, 1) : []),
    ...(zone.length > 0 ? hanging('    zone  ', zone.join(', '), width, 2) : []),
    ...budgetLines(task, width),
  ];
}

export function budgetLines({ budget, used }: NonNullable<BoardAgent['task']>, width: number): string[] {
  if (!used) return [];
  const bars = [bar(used.files, budget.files, 'file'), bar(used.loc, budget.loc, 'line')];
  return (width < NARROW ? bars : [bars.join('   ')]).map((line) => `    ${line}`);
}

function bar(used: number, limit: number | undefined, noun: string): string {
  if (limit === undefined) return plural(used, noun);
  const share = used === 0 ? 0 : used / limit;
  // Empty only at nothing and full only at the limit, so that neither is ever a rounding.
  const filled = share >= 1 ? BAR_CELLS : Math.min(BAR_CELLS - 1, Math.ceil(share * BAR_CELLS));
  const style = share >= WARN_AT ? 'yellow' : 'green';
  const cells = paint(share > 1 ? 'red' : style, '█'.repeat(filled)) + paint('dim', '░'.repeat(BAR_CELLS - filled));
  return `${cells} ${used}/${plural(limit, noun)}`;
}

function queueLines(tasks: readonly BoardTask[], width: number): string[] {
  if (tasks.length === 0) return ['  no tasks'];
  const groups = Object.keys(STATE_STYLES).map((name) => tasks.filter(({ state }) => state === name));
  const counts = groups.flatMap((group) => (group[0] ? `${group.length} ${group[0].state}` : []));
  const waiting = groups.flatMap((group) => group.sort((a, b) => a.seq - b.seq)).filter(({ note }) => note);
  const shown = waiting.slice(0, MOST_TASKS);
  const idWidth = Math.max(0, ...shown.map(({ id }) => widthOf(id)));
  const room = width - idWidth - '  '.length - ' escalated '.length;
  const longest = Math.max(0, ...shown.map(({ title }) => widthOf(harmless(title))));
  const titleWidth = Math.min(longest, Math.floor(room * 0.45));
  const rows = shown.flatMap(({ id, state, title, note }) => {
    const start = `  ${fit(harmless(id), idWidth)} ${paint(STATE_STYLES[state], fit(state, 'escalated'.length))} `;
    if (width < NARROW)
      return [start + cut(harmless(title), room), ...hanging('    ', note, width, 2).map((line) => paint('dim', line))];
    const notes = hanging(' '.repeat(width - room + titleWidth + 2), note, width, 2);
    const [first = '', ...others] = notes;
    return [
      `${start}${fit(harmless(title), titleWidth)}  ${paint('dim', first.trimStart())}`,
      ...others.map((line) => paint('dim', line)),
    ];
  });
  const rest = waiting.length - shown.length;
  return [
    ...hanging('  ', counts.join(' · '), width, 3),
    ...rows,
    ...(rest > 0 ? hanging('  ', `and ${rest} more: mault task list`, width, 2) : []),
  ];
}
