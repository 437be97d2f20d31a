import { setTimeout as sleep } from 'node:timers/promises';
import { baseTips } from '../../git/history';
import type { Checkout } from '../../git/layout';
import type { ClientRequest } from '../../hosts/claude-launch';
import type { Policy } from '../../policy/policy';
import { roleNamed } from '../../policy/policy';
import { readPlan } from '../../state/plan-file';
import { isFinished } from '../../state/queue/record';
import { outputPaths, type RunRecord, writeRun } from '../../state/run-file';
import { dropPolicyOfRun, keepPolicyForRun } from '../../state/run-policy';
import { isProblem, messageOf, Problem } from '../../support/problem';
import { plural } from '../../support/text';
import { setPatience } from '../queue/github/rate-limit';
import { openQueue } from '../queue/open';
import type { ListedTask, Queue } from '../queue/queue';
import { behindUpstream } from '../queue/upstream';
import { beginRun, policyForRun } from './begin';
import { Crew, type Ending } from './crew';
import { finishRun } from './finish';
import { describeTime, Outages } from './outage';
import { MAX_IDLE_CLIENTS, Progress } from './progress';
import { blockedTasks, needsPlanning, type RunRole, rolesNeeded, type Situation, shareOf } from './schedule';
import { blockOf, briefingFor, settleStep } from './steps';

export interface RunEvent {
  kind: 'client-started' | 'client-ended' | 'task' | 'note';
  text: string;
  role?: string;
  session?: string;
  task?: string;
  state?: string;
}

export interface RunOrder {
  main: Checkout;
  policy: Policy;
  request: ClientRequest;
  workers: number;
  maxRounds: number;
  maxMinutes: number;
  maxUsd?: number;
  signal: AbortSignal;
  report(event: RunEvent): void;
}

const POLL_MS = { local: 1000, github: 30_000 };
const RETRY_MS = { local: 100, github: 2000 };
const MAX_FAILED_LOOKS = 6;
const AGAIN = 'Run mault run again to carry on';

/** Resolves with a summary once all is merged and audited. Every other end is thrown, after its clients are ended. */
export async function runChain(request: Omit<RunOrder, 'policy'>): Promise<string> {
  const { main, report, signal, maxMinutes } = request;
  const endAt = Date.now() + maxMinutes * 60_000;
  setPatience({ longestMs: () => endAt - Date.now(), say: (text) => report({ kind: 'note', text }), signal });
  const { policy, base, text } = policyForRun(main);
  const queue = openQueue(main, policy);
  const tasks = await queue.list();
  const record = beginRun(main, tasks);
  keepPolicyForRun(main, base, text);
  try {
    for (const note of behindUpstream(main.root, policy, { asksRemote: true })) report({ kind: 'note', text: note });
    return await new Run({ ...request, policy }, queue, record, tasks).toEnd();
  } finally {
    dropPolicyOfRun(main);
  }
}

class Run {
  private readonly crew: Crew;
  private readonly progress = new Progress();
  private readonly outages: Outages;
  private readonly startedAt = new Date().toISOString();
  private readonly deadline: number;
  private readonly redBases = new Set<string>();
  /** Why a role's client could not be started. It is tried again once another has ended. */
  private readonly failedStarts = new Map<RunRole, Problem>();
  /** The plan as it was approved. A later edit waits for the next run. */
  private plan: string | undefined;
  private isWaiting = false;
  private failedLooks = 0;

  constructor(
    private readonly order: RunOrder,
    private readonly queue: Queue,
    private readonly record: RunRecord,
    private tasks: ListedTask[],
  ) {
    this.crew = new Crew(order.main, record);
    this.outages = new Outages(record);
    this.deadline = Date.now() + order.maxMinutes * 60_000;
    this.plan = readPlan(order.main)?.digest;
    this.progress.look(tasks);
    for (const { session } of record.clients) this.say(`Taking over ${session} from the run before`);
  }

  async toEnd(): Promise<string> {
    const { main, policy } = this.order;
    try {
      while (await this.turn()) await this.pause();
      const summary = finishRun(main, policy, this.record, this.tasks);
      this.record.ended = { ok: true, reason: summary };
      return summary;
    } catch (error) {
      await this.crew.endAll();
      for (const ending of this.crew.endings()) this.crew.dismiss(ending);
      this.record.ended = { ok: false, reason: messageOf(error) };
      throw error;
    } finally {
      writeRun(main, this.record);
    }
  }

  private pause(): Promise<void> {
    const time = Math.min(POLL_MS[this.order.policy.queue.backend], this.deadline - Date.now());
    return this.crew.wait(time, this.order.signal);
  }

  /** False once nothing runs, nothing can be started and nobody else is worth waiting for. */
  private async turn(): Promise<boolean> {
    // Before the queue is read, so that the queue shows all that these clients did.
    const endings = this.crew.endings();
    if (!(await this.lookAtQueue())) return true;
    for (const ending of endings) this.settle(ending);
    const situation = this.situation();
    const needed = rolesNeeded(this.record, situation);
    const elsewhere = this.tasks.filter(
      ({ state, abandoned, awaits }) => (state === 'claimed' && !abandoned) || awaits,
    );
    if (needed.length + this.record.clients.length + elsewhere.length === 0) return this.referRedBase(situation);
    this.demandTime();
    if (this.outages.until) return this.waitOutOutage(this.outages.until);
    let obstacle: Problem | undefined;
    for (const role of needed) obstacle = (await this.hire(role, situation)) ?? obstacle;
    const isIdle = this.record.clients.length === 0;
    if (isIdle && obstacle) throw obstacle;
    if (isIdle && !this.isWaiting) this.sayWaiting(elsewhere);
    this.isWaiting = isIdle;
    return true;
  }

  private sayWaiting(tasks: ListedTask[]): void {
    const claimed = tasks.filter(({ awaits }) => !awaits);
    if (claimed.length > 0) this.say(`Waiting for ${plural(claimed.length, 'task')} claimed outside this run`);
    for (const { id, awaits } of tasks) if (awaits) this.say(`Task ${id} waits for ${awaits.text}`);
  }

  private situation(): Situation {
    const { main, policy, workers } = this.order;
    const { tasks, plan } = this;
    const tips = (base = '') => baseTips(main.root, base, policy.queue.remote);
    // What an earlier run found is tried once more, since a person may have mended the machine.
    const waitingForBase = tasks.filter(
      ({ redBase, base, updatedAt }) =>
        redBase &&
        updatedAt >= this.startedAt &&
        tips(base).at(policy.queue.backend === 'local' ? 0 : -1) === redBase.commit,
    );
    return {
      tasks,
      plan,
      workers,
      waitingForBase,
      blocked: policy.widenBlockedTasks ? blockedTasks(this.record, tasks) : [],
    };
  }

  /** When nothing else is left, an orchestrator is asked for a task that mends the base: once for each commit of it. */
  private referRedBase({ waitingForBase: [task] }: Situation): boolean {
    if (!task?.redBase || this.redBases.has(task.redBase.commit)) return false;
    this.redBases.add(task.redBase.commit);
    Object.assign(this.record, { failures: task.redBase.reason, round: this.record.round + 1 });
    return true;
  }

  private waitOutOutage(until: number): true {
    if (until < this.deadline || !this.outages.isEndKnown || this.record.clients.length > 0) return true;
    const message = `the API's limit lasts until ${describeTime(until)}, which is past the limit of ${plural(this.order.maxMinutes, 'minute')}`;
    throw new Problem(message, `${AGAIN} after that, or raise --max-minutes to wait for it.`);
  }

  /** False when it cannot be read just now. One failed request must not end the clients that are at work. */
  private async lookAtQueue(): Promise<boolean> {
    try {
      this.tasks = await this.queue.list();
      this.failedLooks = 0;
    } catch (error) {
      if (!isProblem(error) || ++this.failedLooks === MAX_FAILED_LOOKS) throw error;
      this.say(`The queue cannot be read, and is tried again: ${error.message}`);
      // The usual pause ends at once while a client has ended, so this one is of its own.
      const { signal } = this.order;
      await sleep(this.failedLooks ** 2 * RETRY_MS[this.order.policy.queue.backend], undefined, { signal }).catch(
        () => {},
      );
      this.demandTime();
      return false;
    }
    for (const { id, state, title, failures, escalation } of this.progress.look(this.tasks)) {
      const why = state === 'needs-fix' ? failures.at(-1)?.reason : state === 'escalated' && escalation?.reason;
      const count = `${this.tasks.filter(isFinished).length}/${this.tasks.length}`;
      const text = `[${count}] task ${id} is ${state}: ${title}${why ? ` (${why})` : ''}`;
      this.order.report({ kind: 'task', task: id, state, text });
    }
    return true;
  }

  private settle(ending: Ending): void {
    const { role, session } = ending.client;
    const achieved = blockOf(ending) ?? this.achievementOf(ending);
    if (role === 'orchestrator' && achieved && !ending.client.blocked) this.plan = this.record.planned;
    if (!achieved && !ending.outage) this.progress.noteIdle(ending);
    const beginsWait = this.outages.note(ending.outage);
    this.failedStarts.clear();
    this.crew.dismiss(ending);
    writeRun(this.order.main, this.record);
    const trouble = achieved && ending.clean ? '' : `: ${ending.lastWords}`;
    const outcome = ending.outage ? 'was cut off by the API' : achieved ? 'ended' : 'ended with nothing done';
    const text = `${session} ${outcome}, $${this.record.spentUsd.toFixed(2)} spent so far${trouble}`;
    this.order.report({ kind: 'client-ended', role, session, text });
    if (isProblem(achieved)) throw achieved;
    if (beginsWait)
      this.say(`Waiting until ${describeTime(this.outages.until ?? Date.now())} for the API, then trying again`);
  }

  private achievementOf(ending: Ending): boolean | Problem {
    const { role, session } = ending.client;
    if (role === 'worker' || role === 'review') return this.progress.movedDuring(session);
    return settleStep(this.order.main, this.record, ending, this.tasks);
  }

  private demandTime(): void {
    const { signal, maxMinutes } = this.order;
    if (signal.aborted) throw new Problem('the run was interrupted, and its clients are ended', `${AGAIN}.`);
    if (Date.now() < this.deadline) return;
    throw new Problem(`the limit of ${plural(maxMinutes, 'minute')} is reached`, `${AGAIN}, or raise --max-minutes.`);
  }

  /** Returns what kept it from starting a client. That ends the run only once the others have finished. */
  private async hire(role: RunRole, situation: Situation): Promise<Problem | undefined> {
    const { main, policy, request, workers, maxUsd } = this.order;
    const share = maxUsd === undefined ? undefined : shareOf(this.record, role, workers, maxUsd);
    if (maxUsd !== undefined && share === undefined) {
      return new Problem(`the limit of $${maxUsd} is spent`, `${AGAIN}, or raise --max-usd.`);
    }
    const obstacle = this.obstacleTo(role);
    if (obstacle) return obstacle;
    // Checks on GitHub may only need time.
    if (this.progress.isRetry(role) && policy.queue.backend === 'github') await this.pause();
    this.demandTime();
    const blocked = role === 'orchestrator' && !needsPlanning(this.record, this.plan) ? situation.blocked : undefined;
    const briefing = briefingFor(role, this.record, blocked);
    const say = (text: string) => this.say(text);
    const hiring = { main, policy, request, role: roleNamed(policy, role), briefing, maxUsd: share, say };
    let session: string;
    try {
      ({ session } = await this.crew.hire({ ...hiring, blocked: blocked?.map(({ id }) => id) }));
    } catch (error) {
      if (!isProblem(error)) throw error;
      this.demandTime();
      if (this.record.clients.length > 0) this.say(`No ${role} can start for now: ${error.message}`);
      this.failedStarts.set(role, error);
      return error;
    }
    this.progress.hired(session);
    this.order.report({
      kind: 'client-started',
      role,
      session,
      text: `${session} started, round ${this.record.round}`,
    });
    return undefined;
  }

  private obstacleTo(role: RunRole): Problem | undefined {
    const { main, maxRounds } = this.order;
    if (this.record.round > maxRounds) {
      const message = `the tests still fail after ${plural(maxRounds, 'round')}: ${this.record.failures}`;
      return new Problem(message, `${AGAIN}, or raise --max-rounds.`);
    }
    const idle = this.progress.gaveUpOn(role);
    if (!idle) return this.failedStarts.get(role);
    const message = `no progress: ${MAX_IDLE_CLIENTS} ${role} clients in a row achieved nothing. The last: ${idle.lastWords}`;
    return new Problem(message, `See mault log, mault status and ${outputPaths(main, idle.client.session).stdout}`);
  }

  private say(text: string): void {
    this.order.report({ kind: 'note', text });
  }
}
