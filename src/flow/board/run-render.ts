// The board of a run, as lines. No I/O.

import { CLIENTS } from '../../hosts/table';
import type { MergeStep } from '../../state/merge-steps';
import { isFinished } from '../../state/queue/record';
import type { RunClient } from '../../state/run-file';
import { harmless, paint, type Style } from '../../support/terminal';
import type { RunEvent, RunState } from '../run/events';
import { notCounting } from '../run/spend';
import type { BoardAgent } from './agents';
import { cut } from './cells';
import { budgetLines, hanging } from './render';

export type TimedEvent = RunEvent & { at: number };

interface RunBoard extends Omit<RunState, 'policy'> {
  repository: string;
  now: number;
  startedAt: number;
  maxUsd?: number;
  agents: readonly BoardAgent[];
  merge?: MergeStep;
  /** Oldest first, without the clients' calls. */
  events: readonly TimedEvent[];
}

const MOST_WAITS = 4;
const MOST_REFUSALS = 3;

/** What needs a person comes first. Where rows are short, texts get one line each and the latest events give way. */
export function renderRunBoard(board: RunBoard, width: number, height: number): string[] {
  const roomy = upperPart(board, width, 2);
  const lines = roomy.length <= height ? roomy : upperPart(board, width, 1).filter(Boolean);
  const room = height - lines.length - 2;
  const latest = room > 0 ? board.events.filter(({ kind }) => kind !== 'refusal' && kind !== 'wait').slice(-room) : [];
  const rows = latest.map((event) => paint('dim', cut(`  ${harmless(stamped(event))}`, width)));
  return [...lines, ...section('Latest', 'bold', rows)];
}

export function clockTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}

function upperPart(board: RunBoard, width: number, most: number): string[] {
  const { repository, record, tasks, agents, merge, waits, events, now, maxUsd } = board;
  const items = (texts: string[]) => texts.flatMap((text) => hanging('  ', text, width, most));
  const figures = [
    repository,
    `${tasks.filter(isFinished).length}/${tasks.length} tasks`,
    `$${record.spentUsd.toFixed(2)}${maxUsd === undefined ? '' : ` of $${maxUsd.toFixed(2)}`} spent${notCounting(record)}`,
    `round ${record.round}`,
    duration(now - board.startedAt),
  ];
  const stuck = [
    ...agents.flatMap(({ session, hold }) => (hold ? `${session} ${hold.text}` : [])),
    ...tasks.flatMap(({ id, state, escalation }) =>
      state === 'escalated' ? `task ${id} is escalated: ${escalation?.reason}` : [],
    ),
  ];
  const refusals = events.filter(({ kind }) => kind === 'refusal');
  const clients = record.clients.flatMap((client) => clientLines(board, client, width));
  const merging = merge ? [`task ${merge.task}: ${merge.text} (${duration(now - Date.parse(merge.at))})`] : [];
  return [
    ...hanging('', figures.join(' · '), width, 2).map((line) => paint('bold', line)),
    ...section('Holds and escalations', 'red', items(some(stuck, MOST_WAITS))),
    ...section('Agents', 'bold', clients.length > 0 ? clients : items(['none at work'])),
    ...section('Merge', 'green', items(merging)),
    ...section('Waiting', 'yellow', items(some(waits, MOST_WAITS))),
    ...section(`Refusals (${refusals.length})`, 'red', items(refusals.slice(-MOST_REFUSALS).map(stamped))),
  ];
}

function clientLines(
  { agents, activities, tasks, now }: RunBoard,
  { session, host, maxUsd }: RunClient,
  width: number,
) {
  const { task, hold } = agents.find((agent) => agent.session === session) ?? {};
  const claimed = tasks.find(({ holder }) => holder?.session === session) ?? task;
  const { tokens = 0, action } = activities.get(session) ?? {};
  const spend = `${count(tokens)} tokens${maxUsd === undefined ? '' : `, up to $${maxUsd.toFixed(2)}`}`;
  // Only the default client counts its tokens while it works.
  const head = hanging(
    '  ',
    `${session}${hold ? ' (held)' : ''} · ${host && tokens === 0 ? CLIENTS[host].title : spend}`,
    width,
    2,
  );
  return [
    ...head.map((line) => paint(hold ? 'red' : 'bold', line)),
    ...(claimed ? hanging('    task  ', `${claimed.id} ${claimed.title}`, width, 1) : []),
    ...hanging('    last  ', action ? `${duration(now - action.at)} ago: ${action.text}` : 'no call yet', width, 1),
    ...(task ? budgetLines(task, width) : []),
  ];
}

function section(title: string, style: Style, lines: string[]): string[] {
  return lines.length > 0 ? ['', paint(style, title), ...lines] : [];
}

function some(texts: string[], most: number): string[] {
  return texts.length > most
    ? [...texts.slice(0, most - 1), `and ${texts.length - most + 1} more: mault status`]
    : texts;
}

function stamped({ at, text }: TimedEvent): string {
  return `${clockTime(at)} ${text}`;
}

function duration(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  return seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`;
}

function count(number: number): string {
  return number.toLocaleString('en', { notation: 'compact' });
}
