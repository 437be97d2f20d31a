import { CLIENTS } from '../../hosts/table';
import { roleNamed } from '../../policy/policy';
import type { RunRecord } from '../../state/run-file';
import { isProblem, Problem } from '../../support/problem';
import type { ClientStart, RunClients } from './clients';
import { hostOfRole } from './hosts';
import type { Limits } from './limits';
import type { RunOptions } from './options';
import { MAX_IDLE_CLIENTS, type Progress } from './progress';
import { needsPlanning, type RunRole, type Situation, shareOf } from './schedule';
import { briefingFor } from './steps';

interface RunParts {
  record: RunRecord;
  clients: RunClients;
  progress: Progress;
  limits: Limits;
  pause(): Promise<void>;
}

/** Starts a client where the limits allow one. */
export class Dispatcher {
  /** Why a role's client could not be started. It is tried again once another has ended. */
  readonly failedStarts = new Map<RunRole, Problem>();

  constructor(
    private readonly options: RunOptions,
    private readonly parts: RunParts,
  ) {}

  /** Returns what kept it from starting a client. That ends the run only once the others have finished. */
  async start(role: RunRole, situation: Situation): Promise<Problem | undefined> {
    const { main, policy, hosts, workers, maxUsd, report } = this.options;
    const { record, clients, progress, limits, pause } = this.parts;
    const share = maxUsd === undefined ? undefined : shareOf(record, role, workers, maxUsd);
    if (maxUsd !== undefined && share === undefined) return limits.outOfMoney();
    const obstacle = limits.outOfRounds(record) ?? this.lackOfProgress(role) ?? this.failedStarts.get(role);
    if (obstacle) return obstacle;
    // Checks on GitHub may only need time.
    if (progress.isRetry(role) && policy.queue.backend === 'github') await pause();
    limits.demandTime();
    const blocked = role === 'orchestrator' && !needsPlanning(record, situation.plan) ? situation.blocked : undefined;
    const briefing = briefingFor(role, record, blocked);
    const say = (text: string) => report({ kind: 'note', text });
    const { host, request } = hostOfRole(hosts, role);
    const start: ClientStart = {
      main,
      policy,
      host,
      request,
      role: roleNamed(policy, role),
      briefing,
      maxUsd: CLIENTS[host].money ? share : undefined,
      say,
    };
    let session: string;
    try {
      ({ session } = await clients.start({ ...start, blocked: blocked?.map(({ id }) => id) }));
    } catch (error) {
      if (!isProblem(error)) throw error;
      limits.demandTime();
      if (record.clients.length > 0) say(`No ${role} can start for now: ${error.message}`);
      this.failedStarts.set(role, error);
      return error;
    }
    progress.started(session);
    report({ kind: 'client-started', role, session, host, text: `${session} started, round ${record.round}` });
    return undefined;
  }

  private lackOfProgress(role: RunRole): Problem | undefined {
    const idle = this.parts.progress.gaveUpOn(role);
    if (!idle) return undefined;
    const message = `no progress: ${MAX_IDLE_CLIENTS} ${role} clients in a row achieved nothing. The last: ${idle.lastWords}`;
    return new Problem(message, `See mault log, mault status and mault conversation ${idle.client.session}`);
  }
}
