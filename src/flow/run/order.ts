// What a run is told to do, and what it tells of itself.
import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { RunRecord } from '../../state/run-file';
import type { ListedTask } from '../queue/queue';
import type { Part } from './cast';

export interface RunEvent {
  kind: 'client-started' | 'client-ended' | 'task' | 'note' | 'action' | 'merge' | 'wait' | LoggedKind;
  text: string;
  role?: string;
  session?: string;
  host?: string;
  task?: string;
  state?: string;
  rule?: string;
  costUsd?: number;
}

export const LOGGED_KINDS = ['refusal', 'warning', 'hold', 'release'] as const;
type LoggedKind = (typeof LOGGED_KINDS)[number];

/** How a run stands at this moment. */
export interface RunState {
  policy: Policy;
  record: RunRecord;
  tasks: readonly ListedTask[];
  activities: ReadonlyMap<string, Activity>;
  /** Why no more is going on, in words. */
  waits: string[];
}

export interface RunOrder {
  main: Checkout;
  policy: Policy;
  cast: readonly Part[];
  workers: number;
  maxRounds: number;
  maxMinutes: number;
  maxUsd?: number;
  signal: AbortSignal;
  report(event: RunEvent): void;
  /** Called once, as it begins. `state` can be asked from then on, also after the end. */
  begun(state: () => RunState): void;
}

export interface Activity {
  tokens: number;
  action?: { text: string; at: number };
}
