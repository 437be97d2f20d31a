import { baseTips } from '../../git/history';
import { readPlan } from '../../state/plan-file';
import { type RunRecord, writeRun } from '../../state/run-file';
import { dropPolicyOfRun, keepPolicyForRun } from '../../state/run-policy';
import { isProblem, messageOf, type Problem } from '../../support/problem';
import { plural } from '../../support/text';
import { setLimitWait } from '../queue/github/rate-limit';
import { openQueue } from '../queue/open';
import type { ListedTask, Queue } from '../queue/queue';
import { behindUpstream } from '../queue/upstream';
import { beginRun, policyForRun } from './begin';
import { type Ending, RunClients } from './clients';
import { Dispatcher } from './dispatcher';
import { EventFeed } from './event-feed';
import type { RunState } from './events';
import { finishRun } from './finish';
import { assignHosts, demandHostsReady, type HostOptions } from './hosts';
import { Limits } from './limits';
import type { RunOptions } from './options';
import { describeOutage, Outages } from './outage';
import { Progress } from './progress';
import { QueueWatch } from './queue-watch';
import { blockedTasks, rolesNeeded, type Situation } from './schedule';
import { notCounting } from './spend';
import { blockOf, settleStep } from './steps';
import { type RunWait, waitsOf } from './waits';

const POLL_MS = { local: 1000, github: 30_000 };

/** Resolves with a summary once all is merged and audited. Every other end is thrown, after its clients are ended. */
export async function runChain({
  hostOptions,
  ...request
}: Omit<RunOptions, 'policy' | 'hosts'> & { hostOptions: HostOptions }): Promise<string> {
  const { main, report, signal } = request;
  const limits = new Limits(request);
  setLimitWait({
    longestMs: () => limits.deadline - Date.now(),
    say: (text) => report({ kind: 'note', text }),
    signal,
  });
  const { policy, base, text } = policyForRun(main);
  const hosts = assignHosts(policy, hostOptions);
  const notes = await demandHostsReady(hosts, { ...request, policy });
  const queue = openQueue(main, policy);
  const tasks = await queue.list();
  const record = beginRun(main, tasks);
  keepPolicyForRun(main, base, text);
  try {
    for (const note of [...notes, ...behindUpstream(main.root, policy, { asksRemote: true })])
      report({ kind: 'note', text: note });
    return await new Run({ ...request, policy, hosts }, limits, record, queue, tasks).toEnd();
  } finally {
    dropPolicyOfRun(main);
  }
}

class Run {
  private readonly clients: RunClients;
  private readonly progress = new Progress();
  private readonly outages: Outages;
  private readonly feed: EventFeed;
  private readonly queue: QueueWatch;
  private readonly dispatcher: Dispatcher;
  private readonly startedAt = new Date().toISOString();
  private readonly redBases = new Set<string>();
  /** The plan as it was approved. A later edit waits for the next run. */
  private plan: string | undefined;
  private isWaiting = false;
  private waits: RunWait[] = [];

  constructor(
    private readonly options: RunOptions,
    private readonly limits: Limits,
    private readonly record: RunRecord,
    queue: Queue,
    tasks: ListedTask[],
  ) {
    const { progress } = this;
    this.clients = new RunClients(options.main, record);
    this.outages = new Outages(record);
    this.feed = new EventFeed(options.main, record, options.report);
    this.queue = new QueueWatch(options, queue, progress, tasks);
    this.dispatcher = new Dispatcher(options, {
      record,
      clients: this.clients,
      progress,
      limits,
      pause: () => this.pause(),
    });
    this.plan = readPlan(options.main)?.digest;
    for (const { session } of record.clients) this.say(`Taking over ${session} from the run before`);
  }

  async toEnd(): Promise<string> {
    const { main, policy, begun } = this.options;
    try {
      begun(() => this.state());
      while (await this.turn()) await this.pause();
      const summary = finishRun(main, policy, this.record, this.queue.tasks);
      this.record.ended = { ok: true, reason: summary };
      return summary;
    } catch (error) {
      await this.clients.endAll();
      this.feed.look();
      for (const ending of this.clients.endings()) this.clients.remove(ending);
      this.record.ended = { ok: false, reason: messageOf(error) };
      await this.queue.lastLook();
      throw error;
    } finally {
      this.feed.stop();
      writeRun(main, this.record);
    }
  }

  private state(): RunState {
    const { record, outages, queue, feed } = this;
    const waits = [...(outages.until ? [describeOutage(outages.until)] : []), ...this.waits.map(({ text }) => text)];
    return { policy: this.options.policy, record, tasks: queue.tasks, activities: feed.activities, waits };
  }

  private pause(): Promise<void> {
    const time = Math.min(POLL_MS[this.options.policy.queue.backend], this.limits.deadline - Date.now());
    return this.clients.wait(time, this.options.signal);
  }

  /** False once nothing runs, nothing can be started and nobody else is worth waiting for. */
  private async turn(): Promise<boolean> {
    // Before the queue is read, so that the queue shows all that these clients did.
    const endings = this.clients.endings();
    this.feed.look();
    if (!(await this.queue.look())) {
      this.limits.demandTime();
      return true;
    }
    for (const ending of endings) this.settle(ending);
    const situation = this.situation();
    const needed = rolesNeeded(this.record, situation);
    const elsewhere = this.queue.tasks.filter(
      ({ state, abandoned, awaits }) => (state === 'claimed' && !abandoned) || awaits,
    );
    if (needed.length + this.record.clients.length + elsewhere.length === 0) return this.referRedBase(situation);
    this.limits.demandTime();
    if (this.outages.until) {
      if (this.outages.isEndKnown && this.record.clients.length === 0)
        this.limits.demandTimeForOutage(this.outages.until);
      this.noteWaits(waitsOf(this.record, situation));
      return true;
    }
    let obstacle: Problem | undefined;
    for (const role of needed) obstacle = (await this.dispatcher.start(role, situation)) ?? obstacle;
    const isIdle = this.record.clients.length === 0;
    if (isIdle && obstacle) throw obstacle;
    const claimed = elsewhere.filter(({ awaits }) => !awaits).length;
    if (isIdle && !this.isWaiting && claimed > 0)
      this.say(`Waiting for ${plural(claimed, 'task')} claimed outside this run`);
    this.isWaiting = isIdle;
    const held = obstacle
      ? [{ key: 'obstacle', text: `Waiting for the clients at work to end: ${obstacle.message}` }]
      : [];
    this.noteWaits([...held, ...waitsOf(this.record, situation)]);
    return true;
  }

  private noteWaits(waits: RunWait[]): void {
    const known = new Set(this.waits.map(({ key }) => key));
    for (const { key, task, text } of waits) if (!known.has(key)) this.options.report({ kind: 'wait', task, text });
    this.waits = waits;
  }

  private situation(): Situation {
    const { main, policy, workers } = this.options;
    const { tasks } = this.queue;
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
      plan: this.plan,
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

  private settle(ending: Ending): void {
    const { role, session } = ending.client;
    const achieved = ending.unguarded ?? blockOf(ending) ?? this.achievementOf(ending);
    if (role === 'orchestrator' && achieved && !ending.client.blocked) this.plan = this.record.planned;
    if (!achieved && !ending.outage) this.progress.noteIdle(ending);
    const beginsWait = this.outages.note(ending.outage);
    this.dispatcher.failedStarts.clear();
    this.clients.remove(ending);
    writeRun(this.options.main, this.record);
    const trouble = achieved && ending.clean ? '' : `: ${ending.lastWords}`;
    const outcome = ending.outage ? 'was cut off by the API' : achieved ? 'ended' : 'ended with nothing done';
    const own = ending.costUsd === undefined ? '' : ` ($${ending.costUsd.toFixed(2)} by it)`;
    const spent = `$${this.record.spentUsd.toFixed(2)} spent so far${own}${notCounting(this.record)}`;
    const text = `${session} ${ending.unguarded ? 'was not guarded' : outcome}, ${spent}${trouble}`;
    this.options.report({ kind: 'client-ended', role, session, text, costUsd: ending.costUsd });
    if (isProblem(achieved)) throw achieved;
    if (beginsWait) this.say(describeOutage(this.outages.until ?? Date.now()));
  }

  private achievementOf(ending: Ending): boolean | Problem {
    const { role, session } = ending.client;
    if (role === 'worker' || role === 'review') return this.progress.movedDuring(session);
    return settleStep(this.options.main, this.record, ending, this.queue.tasks);
  }

  private say(text: string): void {
    this.options.report({ kind: 'note', text });
  }
}
