// Skills are evaluated by the one client that has a command for it.
import type { ClientName } from './table';

export * from './claude/eval';

export const EVALUATOR: ClientName = 'claude';
