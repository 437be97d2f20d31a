// The clients of a run. They print to files and lead their own process groups, so they outlive a crash of the run
// and the next run can wait for them.
import type { ChildProcess } from 'node:child_process';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../git/layout';
import { launcherOf } from '../../hosts/clients';
import type { Outage } from '../../hosts/output';
import { CLIENTS, DEFAULT_CLIENT } from '../../hosts/table';
import { ReceiptJob } from '../../state/receipt-job';
import { type Receipt, readReceipts } from '../../state/receipts';
import { outputPaths, type RunClient, type RunRecord, writeRun } from '../../state/run-file';
import { isLive, type Session } from '../../state/session';
import { readText } from '../../support/files';
import type { Problem } from '../../support/problem';
import { signalChild, signalRemains, signalVerified } from '../../support/processes';
import { shorten } from '../../support/text';
import { endUnlessGuarded, hasFired, unguarded } from '../launch/hook-proof';
import { type Launch, launch } from '../launch/launch';

export interface Ending {
  client: RunClient;
  /** The client itself had no trouble, whatever the agent achieved. */
  clean: boolean;
  /** Undefined for a client that reports no money. */
  costUsd?: number;
  /** It worked, or was ended, with no hook having fired. */
  unguarded?: Problem;
  lastWords: string;
  outage?: Outage;
  /** Its last. A worker's are not read, since they speak through the queue. */
  receipt?: Receipt;
}

export interface ClientStart extends Omit<Launch, 'unattended' | 'opening'> {
  briefing: string;
  maxUsd?: number;
  blocked?: string[];
}

/** Generous, since a client that gets as far as its model is ended at once. */
const HOOK_WAIT_S = 120;
const GRACE_MS = 5000;
const POLL_MS = 100;

export class RunClients {
  /** Of the clients that this process started; undefined until one has ended. */
  private readonly exitCodes = new Map<string, number | undefined>();
  /** Those that were ended because no hook fired. */
  private readonly cutShort = new Set<string>();
  private readonly children = new Map<string, ChildProcess>();

  constructor(
    private readonly main: Checkout,
    private readonly record: RunRecord,
  ) {
    // For an exit that leaves no time for `endAll`, as when the reader of our output has gone.
    process.on('exit', () => {
      for (const client of record.clients) if (!this.hasEnded(client)) this.signal(client, 'SIGTERM');
    });
  }

  async start({ briefing, maxUsd, blocked, ...options }: ClientStart): Promise<RunClient> {
    const descriptors: number[] = [];
    const client: RunClient = { session: '', role: options.role.name, pid: 0, maxUsd, blocked };
    const output = ({ id }: Session): [number, number] => {
      const { stdout, stderr } = outputPaths(this.main, id);
      mkdirSync(dirname(stdout), { recursive: true });
      const pair: [number, number] = [openSync(stdout, 'w'), openSync(stderr, 'w')];
      descriptors.push(...pair);
      return pair;
    };
    const opening = ({ id, host, pid, birth }: Session) => {
      this.record.clients.push(Object.assign(client, { session: id, host, pid, birth }));
      if (!CLIENTS[options.host].money)
        this.record.uncounted = [...new Set([...(this.record.uncounted ?? []), options.host])];
      writeRun(this.main, this.record);
    };
    try {
      const started = await launch({ ...options, opening, unattended: { briefing, maxUsd, output } });
      const { child, exitCode, session } = started;
      this.children.set(session.id, child);
      this.exitCodes.set(session.id, undefined);
      const watch = { main: this.main, session, seconds: HOOK_WAIT_S, hasActed: () => this.hasActed(client) };
      void (async () => {
        if (CLIENTS[options.host].needsProof && (await endUnlessGuarded(started, watch))) this.cutShort.add(session.id);
        this.exitCodes.set(session.id, await exitCode);
      })();
      return client;
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor);
    }
  }

  /** Those that have ended and are still on the record. */
  endings(): Ending[] {
    return this.record.clients.filter((client) => this.hasEnded(client)).map((client) => this.endingOf(client));
  }

  /** Takes a client off the record and books its cost. The caller saves, together with what the client achieved. */
  remove({ client, costUsd = 0 }: Ending): void {
    this.record.clients = this.record.clients.filter(({ session }) => session !== client.session);
    this.record.spentUsd += costUsd;
  }

  /** Returns when a client ends, `signal` is raised or the time is up. */
  async wait(milliseconds: number, signal: AbortSignal): Promise<void> {
    await until(() => signal.aborted || this.record.clients.some((client) => this.hasEnded(client)), milliseconds);
  }

  async endAll(): Promise<void> {
    // SIGTERM first: the client then ends the commands that it runs, which have groups of their own.
    const told = this.record.clients.filter((client) => !this.hasEnded(client) && this.signal(client, 'SIGTERM'));
    const haveEnded = () => told.every((client) => this.hasEnded(client));
    await until(haveEnded, GRACE_MS);
    for (const client of told) if (!this.signal(client, 'SIGKILL')) signalRemains(client.pid, 'SIGKILL');
    await until(haveEnded, GRACE_MS);
  }

  /** False for an earlier run's client that cannot be verified: its id may be a stranger's by now. */
  private signal(client: RunClient, signal: NodeJS.Signals): boolean {
    // Its receipt's checks run apart from it.
    new ReceiptJob(this.main, client.session).close();
    const child = this.children.get(client.session);
    if (child) signalChild(child, signal);
    return child !== undefined || signalVerified(client, signal);
  }

  private hasEnded(client: RunClient): boolean {
    return this.exitCodes.has(client.session) ? this.exitCodes.get(client.session) !== undefined : !isLive(client);
  }

  private hasActed({ session, host = DEFAULT_CLIENT }: RunClient): boolean {
    const turns = launcherOf(host)
      .reader()
      .readAll(readText(outputPaths(this.main, session).stdout) ?? '');
    return turns.some(({ kind }) => kind === 'agent' || kind === 'call');
  }

  /** One that failed before it did anything, such as at its login, is only idle. */
  private lackOfGuard(client: RunClient, exitCode: number | undefined): Problem | undefined {
    const { session: id, host = DEFAULT_CLIENT } = client;
    if (this.cutShort.has(id)) return unguarded(host, id, true);
    if (!CLIENTS[host].needsProof || hasFired({ main: this.main, session: { id } })) return undefined;
    return exitCode === 0 || this.hasActed(client) ? unguarded(host, id, false) : undefined;
  }

  private endingOf(client: RunClient): Ending {
    const { stdout, stderr } = outputPaths(this.main, client.session);
    const { host = DEFAULT_CLIENT } = client;
    const exitCode = this.exitCodes.get(client.session);
    const result = launcherOf(host).resultOf(readText(stdout) ?? '', exitCode);
    const complaint = readText(stderr)?.trim().split('\n').at(-1);
    const receipts = client.role === 'worker' ? [] : readReceipts(this.main);
    return {
      client,
      outage: result?.outage,
      receipt: receipts.findLast(({ session }) => session === client.session),
      clean: exitCode === undefined ? result?.failed === false : exitCode === 0 && !result?.failed,
      // One that died without a report may have spent all that it was allowed.
      costUsd: CLIENTS[host].money ? (result?.costUsd ?? client.maxUsd ?? 0) : undefined,
      unguarded: this.lackOfGuard(client, exitCode),
      lastWords: shorten(result?.text || complaint || `exit code ${exitCode ?? 'unknown'}, and no report`, 300),
    };
  }
}

async function until(isDone: () => boolean, milliseconds: number): Promise<void> {
  const deadline = Date.now() + milliseconds;
  while (!isDone() && Date.now() < deadline) await sleep(POLL_MS);
}
