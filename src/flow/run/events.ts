// What a run tells of itself.
import type { Policy } from '../../policy/policy';
import type { RunRecord } from '../../state/run-file';
import type { ListedTask } from '../queue/queue';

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

export interface Activity {
  tokens: number;
  action?: { text: string; at: number };
}
