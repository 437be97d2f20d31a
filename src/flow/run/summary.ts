// What a run has merged and what it leaves, each with the command for it. No I/O.
import { isFinished } from '../../state/queue/record';
import type { RunRecord } from '../../state/run-file';
import { harmless, paint } from '../../support/terminal';
import { plural, shellQuote, shorten } from '../../support/text';
import type { ListedTask } from '../queue/queue';
import type { RunState } from './events';
import { mergesKey } from './schedule';
import { notCounting } from './spend';

interface Entry {
  /** Absent for a step of the chain. */
  task?: string;
  text: string;
  commands: string[];
}

export interface Summary {
  merged: (Entry & { commit?: string })[];
  left: (Entry & { state?: string })[];
  spentUsd: number;
  uncounted?: RunRecord['uncounted'];
}

const AGAIN = 'mault run';

export function summaryOf(
  state: Pick<RunState, 'record' | 'tasks'>,
  hasConversation: (session: string) => boolean,
): Summary {
  const { record, tasks } = state;
  const reading = ({ submitted, holder }: ListedTask) => {
    const session = holder?.session ?? submitted?.session;
    return session && hasConversation(session) ? [`mault conversation ${shellQuote(session)}`] : [];
  };
  const own = tasks.filter(
    ({ state, finishedAt, updatedAt }) =>
      state === 'done' && Date.parse(finishedAt ?? updatedAt) >= Date.parse(record.since),
  );
  const merged = own.map((task) => {
    const commit = task.merged?.commit;
    const show = commit ? `git show ${shellQuote(commit.slice(0, 10))}` : `mault task show ${shellQuote(task.id)}`;
    return { task: task.id, text: task.title, commit, commands: [show, ...reading(task)] };
  });
  const unfinished = tasks.filter((task) => !isFinished(task));
  const left = unfinished.map((task) => {
    const [why, ...commands] = whyLeft(task);
    const text = `${task.title} (${shorten(why, 300)})`;
    return { task: task.id, state: task.state, text, commands: [...commands, ...reading(task)] };
  });
  return {
    merged,
    left: left.length > 0 ? left : stepsLeft(state),
    spentUsd: record.spentUsd,
    uncounted: record.uncounted,
  };
}

function whyLeft(task: ListedTask): [why: string, ...commands: string[]] {
  const { state, escalation, redBase, fault, waitsFor, awaits, failures, abandoned, holder } = task;
  const id = shellQuote(task.id);
  if (state === 'escalated')
    return [`escalated: ${escalation?.reason}`, 'mault start supervisor', `mault task edit ${id} --reopen`];
  if (fault) return [fault, `mault task show ${id}`];
  if (awaits) return [`waits for ${awaits.text}`, task.pull ? `gh pr view ${task.pull}` : `mault task show ${id}`];
  if (redBase) return [`waits for the base to be mended: ${redBase.reason}`, `mault task merge ${id}`];
  if (waitsFor[0]) return [`waits for ${waitsFor[0].text}`, AGAIN];
  if (state === 'ready') return ['ready to merge', `mault task merge ${id}`];
  if (state === 'needs-fix') return [`sent back: ${failures.at(-1)?.reason}`, AGAIN];
  if (state === 'claimed') return [`${abandoned ? 'half done' : 'claimed'} in ${holder?.worktree}`, AGAIN];
  return ['not begun', AGAIN];
}

function stepsLeft({ record, tasks }: Pick<RunState, 'record' | 'tasks'>): Entry[] {
  if (record.ended?.ok) return [];
  const step = (text: string, command = AGAIN) => [{ text, commands: [command] }];
  if (record.failures !== undefined) return step(`The merged work fails: ${shorten(record.failures, 300)}`);
  if (tasks.length === 0) return step('The plan has no tasks yet');
  if (!tasks.some(({ state }) => state === 'done')) return [];
  if (record.tested !== mergesKey(tasks)) return step('The merged work is not tested yet');
  return record.audited === mergesKey(tasks)
    ? step('The audit', 'mault audit')
    : step('The merged work is not audited yet');
}

/** Each command has a line to itself and is never cut, so that it can be copied. */
export function renderSummary({ merged, left, spentUsd, uncounted }: Summary): string[] {
  const lines = ({ task, text, commands }: Entry) => [
    harmless(`  ${task ? `task ${task}: ` : ''}${text}`),
    ...commands.map((command) => `      ${paint('cyan', harmless(command))}`),
  ];
  return [
    paint('bold', `Merged: ${merged.length > 0 ? plural(merged.length, 'task') : 'nothing'}`),
    ...merged.flatMap(lines),
    paint('bold', left.length > 0 ? 'Left:' : 'Left: nothing'),
    ...left.flatMap(lines),
    `Spent $${spentUsd.toFixed(2)}${notCounting({ uncounted })}. mault conversation lists what each client did; mault clean removes idle slots.`,
  ];
}
