// Joins the ledger and the issues into tasks, with requests only for the work that is not finished.
import type { Checkout } from '../../../git/layout';
import { isFinished, type QueuedTask } from '../../../state/queue/record';
import { digest } from '../../../support/digest';
import type { ReadScope } from '../context';
import { closed } from '../transitions';
import type { GitHub } from './api';
import { readBody, termsIn, writeBody } from './block';
import { GitHubCache } from './cache';
import { authorOf, closedIssues, type Issue, openIssues, readIssue, seqOf, taskOfIssue } from './issues';
import type { Ledger } from './ledger';
import { readRevisions } from './revisions';
import { isAsPinned, pinOf, trustedTerms } from './terms';
import type { Writers } from './writers';

/** GitHub's lists show a change within seconds. One issue asked for by its number shows it at once. */
const LAG_MS = 60_000;
const MOST_SPARE_REVISIONS = 200;

export interface View {
  ledger: Ledger;
  issues: Map<string, Issue>;
  tasks: QueuedTask[];
}

type Known = Map<string, QueuedTask>;

export class Reader {
  private readonly named = new Set<string>();
  private wantsHistory = false;
  private readonly cache: GitHubCache;

  constructor(
    checkout: Checkout,
    private readonly github: GitHub,
    private readonly writers: Writers,
  ) {
    this.cache = new GitHubCache(checkout, JSON.stringify([github.repository, writers.trustedBots]));
  }

  include({ ids = [], history }: ReadScope): void {
    for (const id of ids) this.named.add(id);
    this.wantsHistory ||= history === true;
  }

  /** For an issue that the ledger could not be told of. */
  noteFiled(id: string): void {
    this.cache.write('filed', { ...Object.fromEntries(this.filedLately()), [id]: Date.now() });
  }

  /** The ledger was read first, so that the issues are at least as new as it is. */
  async view(ledger: Ledger): Promise<View> {
    const known: Known = new Map(ledger.tasks.map((task) => [task.id, task]));
    const found = await this.currentIssues(known);
    const issues = new Map<string, Issue>();
    for (const [id, issue] of found) {
      if (known.has(id) || (await this.writers.has(authorOf(issue)))) issues.set(id, issue);
    }
    const tasks = await this.tasksOf([...issues.values()], known);
    // What a task waits for is shown whoever wrote it.
    const awaited = new Set(tasks.flatMap((task) => (isFinished(task) ? [] : task.after)));
    const more: Issue[] = [];
    for (const id of [...awaited].filter((id) => !issues.has(id) && !known.has(id))) {
      const issue = found.get(id) ?? (await readIssue(this.github, id));
      if (issue && issues.set(id, issue)) more.push(issue);
    }
    tasks.push(...(await this.tasksOf(more, known)));
    for (const issue of this.wantsHistory ? await this.history(known) : []) {
      const [id, record] = [String(issue.number), known.get(String(issue.number))];
      if (issues.has(id) || (record && !isFinished(record))) continue;
      tasks.push(pastTask(issue, record));
    }
    const shown = new Set(tasks.map(({ id }) => id));
    const rest = ledger.tasks.filter(({ id }) => !shown.has(id)).map((task) => this.withoutIssue(task));
    return { ledger, issues, tasks: withTwinsWaiting([...tasks, ...rest].sort(byId), known) };
  }

  private async currentIssues(known: Known): Promise<Map<string, Issue>> {
    const issues = new Map((await openIssues(this.github)).map((issue) => [String(issue.number), issue]));
    const isBehind = (task: QueuedTask, listed = issues.get(task.id)) =>
      !listed || (isRecent(task.updatedAt) && (listed.title !== task.title || seqOf(listed) !== task.seq));
    const doubtful = new Set([
      ...this.named,
      ...[...known.values()].filter((task) => !isFinished(task) && isBehind(task)).map(({ id }) => id),
      ...this.filedLately().flatMap(([id]) => (issues.has(id) ? [] : id)),
    ]);
    for (const id of doubtful) {
      const issue = await readIssue(this.github, id);
      if (issue) issues.set(id, issue);
      else issues.delete(id);
    }
    return issues;
  }

  private async tasksOf(issues: Issue[], known: Known): Promise<QueuedTask[]> {
    const idOf = (issue: Issue) => String(issue.number);
    const pinFor = (issue: Issue) => pinOf(known.get(idOf(issue)));
    // What is closed is never run, but one that is named may be about to be reopened.
    const isPast = (issue: Issue) => issue.state === 'closed' && !this.named.has(idOf(issue));
    const edited = issues.filter((issue) => !isPast(issue) && !isAsPinned(issue, pinFor(issue)));
    const keys = new Map(edited.map((issue) => [idOf(issue), revisionKey(issue, pinFor(issue))]));
    const revisions = await this.revisionsOf(keys);
    const tasks: QueuedTask[] = [];
    for (const issue of issues) {
      const [record, revision] = [known.get(idOf(issue)), revisions[keys.get(idOf(issue)) ?? '']];
      if (isPast(issue)) tasks.push(pastTask(issue, record));
      else tasks.push(taskOfIssue(issue, record, await trustedTerms(this.writers, issue, pinFor(issue), revision)));
    }
    return tasks;
  }

  /** GraphQL has no 304, so each state of an issue is asked about once. */
  private async revisionsOf(keys: Map<string, string>) {
    const kept = keys.size > 0 ? this.cache.read('revisions') : {};
    const unknown = [...keys].filter(([, key]) => !kept[key]);
    const read = await readRevisions(
      this.github,
      unknown.map(([id]) => id),
    );
    for (const [id, key] of unknown) kept[key] = read.get(id);
    const newest = Object.entries(kept).slice(-(keys.size + MOST_SPARE_REVISIONS));
    if (read.size > 0) this.cache.write('revisions', Object.fromEntries(newest));
    return kept;
  }

  /** Read whole once in a clone, and after that only as far back as it has changed. */
  private async history(known: Known): Promise<Issue[]> {
    const kept = this.cache.read('closed');
    const isKept = (issue: Issue) => JSON.stringify(kept[issue.number]?.issue) === JSON.stringify(issue);
    const changed = (await closedIssues(this.github, isKept)).filter((issue) => !isKept(issue));
    for (const issue of changed) {
      const isTask = kept[issue.number]?.isTask || known.has(String(issue.number));
      kept[issue.number] = { issue, isTask: isTask || (await this.writers.has(authorOf(issue))) };
    }
    if (changed.length > 0) this.cache.write('closed', kept);
    return Object.values(kept).flatMap((entry) => (entry?.isTask && !entry.issue.pull_request ? entry.issue : []));
  }

  /** Its issue is deleted, moved, or no longer has the label. */
  private withoutIssue(task: QueuedTask): QueuedTask {
    const isJustFiled = !task.claimedAt && isRecent(task.createdAt);
    return isFinished(task) || isJustFiled ? task : { ...task, ...closed('cancelled', task.updatedAt) };
  }

  private filedLately() {
    return Object.entries(this.cache.read('filed')).filter(([, at = 0]) => Date.now() - at < LAG_MS);
  }
}

/** It keeps the terms that it was done under. The ledger drops its description. */
function pastTask(issue: Issue, known: QueuedTask | undefined): QueuedTask {
  const [typed, pin] = [readBody(issue.body ?? ''), pinOf(known)];
  return taskOfIssue(issue, known, pin ? { ...termsIn(pin), body: pin.body || typed.body } : typed);
}

/** A key belongs to the task that the ledger has with it, else to the first. */
function withTwinsWaiting(tasks: QueuedTask[], known: Known): QueuedTask[] {
  const keyed = tasks.filter(({ key }) => key !== undefined);
  const ranked = [...keyed.filter(({ id }) => known.has(id)), ...keyed.filter(({ id }) => !known.has(id))];
  const owners = new Map(ranked.toReversed().map(({ key, id }) => [key, id]));
  return tasks.map((task) => {
    const owner = owners.get(task.key);
    if (owner === undefined || owner === task.id || known.has(task.id) || isFinished(task)) return task;
    return { ...task, key: undefined, fault: `task ${owner} has its key already` };
  });
}

function revisionKey({ number, updated_at, body }: Issue, pin: QueuedTask | undefined): string {
  return `${number} ${updated_at} ${digest(body ?? '')} ${digest(pin ? writeBody(pin) : '')}`;
}

function isRecent(time: string): boolean {
  return Date.now() - Date.parse(time) < LAG_MS;
}

export function byId(a: QueuedTask, b: QueuedTask): number {
  return Number(a.id) - Number(b.id);
}
