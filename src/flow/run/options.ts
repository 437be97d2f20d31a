import type { Checkout } from '../../git/layout';
import type { Policy } from '../../policy/policy';
import type { RunEvent, RunState } from './events';
import type { HostRoles } from './hosts';

export interface RunOptions {
  main: Checkout;
  policy: Policy;
  hosts: readonly HostRoles[];
  workers: number;
  maxRounds: number;
  maxMinutes: number;
  maxUsd?: number;
  signal: AbortSignal;
  report(event: RunEvent): void;
  /** Called once, as it begins. `state` can be asked from then on, also after the end. */
  begun(state: () => RunState): void;
}
