// How a program can tell, without starting a process, that the board may have changed.
import type { Checkout } from '../../git/layout';
import { POLICY_FILE, statePath, TASK_FILE } from '../../state/places';
import { PLAN_FILE } from '../../state/plan-file';

export interface Triggers {
  /** Files, and folders whose files are replaced whole, so that their own time of change tells. They need not exist. */
  paths: string[];
  /** Processes whose end changes it. */
  pids: number[];
  /** For a queue that changes elsewhere: how often to ask. */
  everyMs?: number;
}

export const GITHUB_REFRESH_MS = 20_000;

/** Gathering the board writes to none of these. `calls/due` changes after each call of an agent that may write. */
const STATE = ['queue/tasks', 'sessions', 'receipts', 'calls/due', 'run.json', 'pruned.json', 'cache/merge-steps'];

export function pathsToWatch(main: Checkout, worktrees: readonly string[]): string[] {
  return [
    ...STATE.map((name) => statePath(main, name)),
    ...[POLICY_FILE, PLAN_FILE].map((file) => `${main.root}/${file}`),
    ...['worktrees', 'refs/heads'].map((name) => `${main.commonDir}/${name}`),
    ...worktrees.map((root) => `${root}/${TASK_FILE}`),
  ];
}
