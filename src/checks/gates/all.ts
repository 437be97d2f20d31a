// What the guard asks of the code gates.

export type { Rulebook } from '../rulebook/model';
export { gateAfterEdit } from './after-edit';
export { gateBeforeEdit } from './before-edit';
export type { Edit, GateFinding } from './gate';
export { gateAtReceipt, type Work } from './receipt';
export { describeLayers } from './test-gate';
