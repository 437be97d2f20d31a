import { type Command, Option } from 'commander';
import { escalate } from '../../flow/queue/for-hooks';
import { issue } from '../../flow/receipt/job';
import { issueInBackground } from '../../flow/receipt/wait';
import type { Checkout } from '../../git/layout';
import type { Actor } from '../../guard/actor';
import { actorOf, type CallerQuery, withoutRights } from '../../guard/actor-of';
import { identify } from '../../guard/identity';
import { findRecord, lastRecord, newRecord } from '../../guard/records';
import { TASK_FILE } from '../../state/places';
import { loadPolicy } from '../../state/policy-file';
import type { Session } from '../../state/session';
import { listSessions } from '../../state/sessions';
import { readTask } from '../../state/task-file';
import { isProblem, Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { plural } from '../../support/text';
import { callingQuery } from '../caller';
import { checkoutHere } from '../checkout';
import { note, print, printJson } from '../output';

interface Flags {
  summary: string;
  status: 'done' | 'blocked';
  json?: boolean;
}

export function registerReceipt(program: Command): void {
  program
    .command('receipt')
    .description('finish a piece of work: run its checks and record the result')
    .requiredOption('--summary <text>', 'what was done, or what is needed')
    .addOption(
      new Option('--status <status>', 'blocked runs no checks, and escalates')
        .choices(['done', 'blocked'])
        .default('done'),
    )
    .option('--json', 'print the receipt as JSON')
    .action(receipt);
}

async function receipt({ summary, status, json }: Flags): Promise<void> {
  if (!summary.trim()) throw new Problem('the summary is empty', 'Say in a sentence what was done, or what is needed.');
  const actor = status === 'done' ? author() : authorAtAnyCost();
  if (!actor) {
    throw new Problem(
      `there is no role here to make a receipt for: no session, and no ${TASK_FILE}`,
      'Take a task with mault task claim, or begin with mault start.',
    );
  }
  const input = { status, summary: summary.trim() };
  const isAgents = actor.caller.hostSession !== undefined || Boolean(actor.env.MAULT_SESSION);
  const issued = await (isAgents ? issueInBackground(actor, input, note) : issue(actor, input));
  const { token, files, lines, checks, postMergeChecks, task } = issued.receipt;
  for (const warning of issued.warnings) note(harmless(warning));
  if (status === 'blocked' && task !== null) await escalateTask(actor, task, issued.receipt.summary);
  if (json) return printJson(issued.receipt);
  const passed = `${plural(checks.length + postMergeChecks.length, 'check')} passed`;
  print(
    status === 'done'
      ? `Done: ${plural(files, 'file')}, ${plural(lines, 'line')}, ${passed}.`
      : 'Recorded as blocked. A person or the supervisor will see it in mault status.',
  );
  print(token);
}

/** The calling session; for a person at a terminal, the work that this checkout's task file describes. */
function author(): Actor | undefined {
  const calling = callingQuery();
  if (calling) return identify(calling);
  const [query, checkout] = [personsQuery(), checkoutHere()];
  const task = readTask(checkout, loadPolicy(checkout));
  const record = task ? lastRecord(checkout) : recordNeedingReceipt(checkout);
  return record && (!task || task.role === record.role) ? actorOf(query, record, checkout) : identify(query);
}

/** The one session here that has a receipt to make, where no task file says whose work this is. */
function recordNeedingReceipt(checkout: Checkout): Session | undefined {
  const due = listSessions(checkout).filter(
    ({ worktree, steps, stopRefusals }) => worktree === checkout.root && (steps?.length || stopRefusals),
  );
  return due.length === 1 ? due[0] : undefined;
}

function personsQuery(): CallerQuery {
  const { root } = checkoutHere();
  return { caller: { cwd: process.cwd(), projectDir: root }, env: process.env };
}

/** Being blocked by a broken policy or task is one of the things that a blocked receipt is for. */
function authorAtAnyCost(): Actor | undefined {
  try {
    return author();
  } catch (error) {
    if (!isProblem(error)) throw error;
    const query = callingQuery() ?? personsQuery();
    const checkout = checkoutHere();
    const session =
      recordIfReadable(query) ??
      newRecord(query.caller, { id: 'unknown', role: 'unknown', source: 'task', worktree: checkout.root });
    return { ...query, checkout, session, isHelper: false, ...withoutRights(session) };
  }
}

function recordIfReadable({ caller, env }: CallerQuery): Session | undefined {
  try {
    return findRecord(caller, env)?.session ?? lastRecord(checkoutHere());
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

async function escalateTask({ checkout, policy }: Actor, task: string, reason: string): Promise<void> {
  try {
    await escalate(checkout, policy, task, reason);
  } catch (error) {
    if (!isProblem(error)) throw error;
    note(harmless(`The queue was not told: ${error.message}`));
  }
}
