import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../../git/layout';
import { remoteFault } from '../../../git/remote';
import type { Policy } from '../../../policy/policy';
import { noteSeen } from '../../../state/queue/claims';
import { isFinished, type QueuedTask } from '../../../state/queue/record';
import { isProblem, Problem } from '../../../support/problem';
import { timeFor } from '../../deadline';
import { type Decision, findTask, type ReadScope, type Store } from '../context';
import type { GitHub } from './api';
import { readBody, writeBody } from './block';
import { authorOf, type Issue, issueSchema, labelsFor, labelsOf, TASK_LABEL, taskOfIssue } from './issues';
import { LEDGER_REF, readLedger, writeLedger } from './ledger';
import { leaveMergeQueue, saveTerms, showNews, showState } from './mirror';
import { byId, Reader, type View } from './reader';
import { Writers, whyNoWriter } from './writers';

const PATIENCE_MS = 120_000;
/** A push can be refused only because another holds the ref's lock, but not time after time. */
const MAX_REFUSALS = 4;
/** Until then, whoever changed a task is still busy with its labels. */
const SETTLED_MS = 60_000;
/** A change may start from what was read this recently: the swap fails if the ledger has moved since. */
const FRESH_MS = 1000;

export class GitHubStore implements Store {
  private lastRead?: { view: View; at: number };
  private readonly writers: Writers;
  private readonly reader: Reader;

  constructor(
    private readonly checkout: Checkout,
    private readonly policy: Policy,
    private readonly github: GitHub,
  ) {
    this.writers = new Writers(github, policy.queue.trustedBots);
    this.reader = new Reader(checkout, github, this.writers);
  }

  include(scope: ReadScope): void {
    this.reader.include(scope);
  }

  async read(): Promise<QueuedTask[]> {
    const view = await this.look();
    this.lastRead = { view, at: Date.now() };
    return view.tasks;
  }

  async change<Result extends QueuedTask | undefined>(decide: Decision<Result>): Promise<Result> {
    const { view, task } = await this.swap(({ tasks }) => decide(tasks));
    if (task) await this.mirror(view, task);
    return task;
  }

  /** The ledger is told at once: that pins the terms, and other commands need not wait for GitHub's list. */
  async add(draft: Decision<QueuedTask>): Promise<{ task: QueuedTask; added: boolean }> {
    const drafted = draft(await this.read());
    if (drafted.id) return { task: drafted, added: false };
    const fields = { title: drafted.title, body: writeBody(drafted), labels: labelsFor(drafted) };
    const issue = await this.github.call('POST', 'issues', issueSchema, fields);
    await this.demandTask(issue);
    const task = taskOfIssue(issue, undefined, readBody(fields.body));
    let first: QueuedTask | undefined;
    await this.swap(({ ledger, tasks }) => {
      // Two that add one key at the same moment both file an issue. The ledger takes one, and the other withdraws.
      first = tasks.find(({ id, key }) => key !== undefined && key === task.key && id !== task.id);
      if (first) return ledger.tasks.some(({ id }) => id === first?.id) ? undefined : first;
      return ledger.tasks.some(({ id }) => id === task.id) ? undefined : task;
    }).catch((error) => {
      // The issue stands, and a bot may be allowed to file it but not to push.
      if (!isProblem(error)) throw error;
      this.reader.noteFiled(task.id);
    });
    if (!first) return { task, added: true };
    await this.withdraw(issue);
    return { task: first, added: false };
  }

  private async demandTask(issue: Issue): Promise<void> {
    const author = authorOf(issue);
    // GitHub drops the labels in silence when their author may not write.
    const hasLabel = labelsOf(issue).includes(TASK_LABEL);
    if (hasLabel && (await this.writers.has(author))) return;
    await this.withdraw(issue);
    const why = hasLabel ? `${author} ${whyNoWriter(author)}` : 'this login may not write to the repository';
    const cure = 'Add it again with a login that has write access, or once the policy trusts this bot.';
    throw new Problem(`no task was added, and issue #${issue.number} is closed again: ${why}`, cure);
  }

  private async withdraw({ number }: Issue): Promise<void> {
    const fields = { state: 'closed', state_reason: 'not_planned', labels: [] };
    await this.github.call('PATCH', `issues/${number}`, issueSchema, fields);
  }

  private async swap<Result extends QueuedTask | undefined>(decide: (view: View) => Result) {
    const { remote } = this.policy.queue;
    let giveUpAt = Number.POSITIVE_INFINITY;
    for (let tries = 1, refusals = 0; Date.now() < giveUpAt; tries++) {
      const view = this.lastRead && Date.now() - this.lastRead.at < FRESH_MS ? this.lastRead.view : await this.look();
      this.lastRead = undefined;
      // From the first look on, which may have waited out a limit.
      giveUpAt = Math.min(giveUpAt, Date.now() + timeFor(PATIENCE_MS));
      const task = decide(view);
      if (!task) return { view, task };
      const tasks = [...toRecord(view).filter(({ id }) => id !== task.id), task].sort(byId);
      const subject = `Task ${task.id}: ${task.state}`;
      const written = writeLedger(this.checkout.root, remote, { ...view.ledger, tasks }, subject);
      if (written.outcome === 'written') {
        noteSeen(this.checkout, Date.now(), tasks);
        return { view, task };
      }
      if (written.outcome === 'refused' && ++refusals === MAX_REFUSALS) {
        throw remoteFault(`cannot push ${LEDGER_REF} to ${remote}`, written.complaint, remote);
      }
      await sleep(Math.random() * Math.min(tries * 200, 2000));
    }
    throw new Problem('other clones kept changing the queue', 'Try again.');
  }

  private async look(): Promise<View> {
    const at = Date.now();
    const view = await this.reader.view(readLedger(this.checkout.root, this.policy.queue.remote));
    noteSeen(this.checkout, at, toRecord(view));
    return view;
  }

  private async mirror({ issues, tasks }: View, task: QueuedTask): Promise<void> {
    const [issue, before] = [issues.get(task.id), findTask(tasks, task.id)];
    await leaveMergeQueue(this.github, before, task);
    if (!issue) return;
    await saveTerms(this.github, issue, before, task);
    try {
      if (task.seq === before.seq) await showState(this.github, issue, task, before);
      await showNews(this.github, before, task);
      for (const other of tasks) {
        const isAtRest = other.claimedAt && other !== before && Date.now() - Date.parse(other.updatedAt) > SETTLED_MS;
        const itsIssue = isAtRest && issues.get(other.id);
        if (itsIssue) await showState(this.github, itsIssue, other);
      }
    } catch (error) {
      // The change stands. Labels that lag are put right along with a later one.
      if (!isProblem(error)) throw error;
    }
  }
}

/** Every write also pins the tasks that were filed on the web since the last. */
function toRecord({ ledger, tasks }: View): QueuedTask[] {
  const recorded = new Set(ledger.tasks.map(({ id }) => id));
  return tasks.filter((task) => recorded.has(task.id) || !(isFinished(task) || task.fault));
}
