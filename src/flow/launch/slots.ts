import { existsSync } from 'node:fs';
import type { Checkout } from '../../git/layout';
import { addEmptyWorktree, removeWorktree } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { liveOwner, withOwnership } from '../../state/anchors';
import { POLICY_FILE } from '../../state/places';
import { taskPath } from '../../state/task-file';
import { listFolder } from '../../support/files';
import { Problem } from '../../support/problem';
import { withLock } from '../lock';
import { isVacant, worktreeAt, worktreePath } from '../worktree/places';
import { type Contents, contentsOfSlot, type SlotSeeker } from './slot-contents';

export interface TakenSlot {
  checkout: Checkout;
  contents: Exclude<Contents, { kind: 'kept' }>;
  isNew: boolean;
}

interface SlotSearch extends SlotSeeker {
  /** Makes the session the slot's owner. Runs under the slot's lock. */
  occupy(slot: TakenSlot): void;
  say(text: string): void;
}

const LETTERS = 26;
const OTHER_PATH = `set worktrees.path in ${POLICY_FILE}, for example to ../{repo}-agents/{slot}`;

/** a to z, then aa, ab and so on. */
export function slotName(index: number): string {
  const letter = String.fromCharCode('a'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? letter : slotName(Math.floor(index / LETTERS) - 1) + letter;
}

function slotPath(main: Checkout, policy: Policy, index: number): string {
  const { worktrees } = policy;
  if (index > 0 && !worktrees.path.includes('{slot}')) {
    throw new Problem(`worktrees.path has no {slot}, and ${worktrees.path} is in use`, `For more, ${OTHER_PATH}.`);
  }
  return worktreePath(main, policy, slotName(index));
}

/** A slot with a dead worker's task comes first, then the first that is free or not yet made. */
export function takeSlot(main: Checkout, search: SlotSearch): Promise<TakenSlot> {
  // The lock that claims take too: git stumbles over a worktree that is half made.
  return withLock(main, 'checkouts', () => {
    for (const slot of existingSlots(main, search.policy).filter((one) => existsSync(taskPath(one)))) {
      const taken = tryToTake(slot, search, 'task');
      if (taken) return taken;
    }
    for (let index = 0; ; index++) {
      const path = slotPath(main, search.policy, index);
      const slot = worktreeAt(main, path);
      const taken = slot ? tryToTake(slot, search, 'nothing') : makeSlot(main, path, search);
      if (taken) return taken;
    }
  });
}

export function existingSlots(main: Checkout, policy: Policy): Checkout[] {
  // Slots that were removed leave gaps, so the search goes some way past the number that git knows.
  const reach = policy.worktrees.path.includes('{slot}')
    ? listFolder(`${main.commonDir}/worktrees`).length + LETTERS
    : 1;
  const slots = Array.from({ length: reach }, (_, index) => worktreeAt(main, slotPath(main, policy, index)) ?? []);
  return slots.flat();
}

function tryToTake(checkout: Checkout, search: SlotSearch, wanted: 'task' | 'nothing'): TakenSlot | undefined {
  return withOwnership(checkout, () => {
    if (liveOwner(checkout)) return undefined;
    const contents = contentsOfSlot(checkout, search);
    if (contents.kind === 'kept' && wanted === 'nothing') search.say(`Passing over ${checkout.root}: ${contents.why}.`);
    if (contents.kind !== wanted) return undefined;
    const slot = { checkout, contents, isNew: false };
    search.occupy(slot);
    return slot;
  });
}

function makeSlot(main: Checkout, path: string, search: SlotSearch): TakenSlot {
  if (!isVacant(path)) {
    const cure = `Move it away, or ${OTHER_PATH}. If the repository was moved, run git worktree repair.`;
    throw new Problem(`${path} exists, and is not a worker's worktree of this repository`, cure);
  }
  addEmptyWorktree(main.main, path, search.bases[0]);
  const checkout = worktreeAt(main, path);
  if (!checkout) throw new Problem(`git made no worktree at ${path}`, `To use another place, ${OTHER_PATH}.`);
  const slot: TakenSlot = { checkout, contents: { kind: 'nothing' }, isNew: true };
  try {
    withOwnership(checkout, () => search.occupy(slot));
  } catch (error) {
    removeWorktree(checkout);
    throw error;
  }
  return slot;
}

/** Only for a slot that was just made, and in which no client has run. */
export function discardSlot(slot: Checkout): Promise<void> {
  return withLock(slot, 'checkouts', () => removeWorktree(slot));
}
