// Turns what other processes write into a run's events: the clients' calls, the guard's decisions and a merge's steps.
import type { Checkout } from '../../git/layout';
import { launcherOf } from '../../hosts/clients';
import type { OutputReader } from '../../hosts/output';
import { DEFAULT_CLIENT } from '../../hosts/table';
import { entriesIn, type LogEntry, logPaths } from '../../state/log';
import { readMergeSteps } from '../../state/merge-steps';
import { outputPaths, type RunClient, type RunRecord } from '../../state/run-file';
import { tryReadSession } from '../../state/sessions';
import { errorCode, isProblem } from '../../support/problem';
import { maskSecrets } from '../../support/secrets';
import { Tail } from '../../support/tail';
import { shorten } from '../../support/text';
import { type Activity, LOGGED_KINDS, type RunEvent } from './events';

const LOOK_MS = 500;
const LONGEST_ACTION = 160;
const VERBS = { refusal: 'was refused', warning: 'was warned', hold: 'is held', release: 'is released' };

export class EventFeed {
  readonly activities = new Map<string, Activity>();
  private readonly streams = new Map<string, { tail: Tail; reader: OutputReader; worktree?: string }>();
  private readonly logs: Tail[];
  private readonly since = new Date().toISOString();
  /** The log is read again when it is renamed or pruned, and a merge's steps every time. */
  private readonly told = new Set<string>();
  /** Of its own, since the run sleeps for long between looks at GitHub, and while it sets a slot up. */
  private readonly timer = setInterval(() => this.look(), LOOK_MS).unref();

  constructor(
    private readonly main: Checkout,
    private readonly record: RunRecord,
    private readonly report: (event: RunEvent) => void,
  ) {
    this.logs = logPaths(main).map((path) => new Tail(path).skip());
    // What a client did under the run before is no news.
    for (const client of record.clients) this.actionsOf(client);
  }

  look(): void {
    try {
      for (const client of this.record.clients) for (const event of this.actionsOf(client)) this.report(event);
      for (const entry of entriesIn(this.logs.flatMap((log) => log.lines()).join('\n'))) this.tellEntry(entry);
      for (const { at, task, text } of readMergeSteps(this.main))
        this.tellOnce(at, { kind: 'merge', task, text: `merging task ${task}: ${text}` });
    } catch (error) {
      // A file that cannot be read just now must not end the work.
      if (!isProblem(error) && !errorCode(error)) throw error;
    }
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private actionsOf({ session, role, host = DEFAULT_CLIENT }: RunClient): RunEvent[] {
    const stream = this.streams.get(session) ?? {
      tail: new Tail(outputPaths(this.main, session).stdout),
      reader: launcherOf(host).reader(),
      worktree: tryReadSession(this.main, session)?.worktree,
    };
    this.streams.set(session, stream);
    const turns = stream.tail.lines().flatMap((line) => stream.reader.read(line));
    const calls = turns.flatMap((turn) => {
      if (turn.kind !== 'call') return [];
      const subject = stream.worktree ? turn.text.replaceAll(`${stream.worktree}/`, '') : turn.text;
      return shorten(maskSecrets(`${turn.tool} ${subject.slice(0, LONGEST_ACTION * 20)}`), LONGEST_ACTION);
    });
    const last = calls.at(-1);
    const action = last ? { text: last, at: Date.now() } : this.activities.get(session)?.action;
    this.activities.set(session, { tokens: stream.reader.tokens, action });
    return calls.map((call) => ({ kind: 'action', role, session, text: `${session}: ${call}` }));
  }

  private tellEntry({ time, kind: logged, session, role, task, rule, message }: LogEntry): void {
    const kind = LOGGED_KINDS.find((one) => one === logged);
    if (!kind || !session) return;
    // A subagent may have a record of its own.
    if (!this.streams.has(session) && !this.streams.has(tryReadSession(this.main, session)?.parent ?? '')) return;
    const text = `${session} ${VERBS[kind]}${rule ? ` [${rule}]` : ''}: ${shorten(message, 300)}`;
    this.tellOnce(time, { kind, role, session, task, rule, text });
  }

  private tellOnce(time: string, event: RunEvent): void {
    const key = `${time} ${event.text}`;
    if (time < this.since || this.told.has(key)) return;
    this.told.add(key);
    this.report(event);
  }
}
