// Whose the change at one path is, and how that moves from one look at the tree to the next. No I/O.

/** Trees are named by their id, and the reference, which a rebase may move, by this. */
export const REFERENCE = '';

/** `before` names the tree that holds the file as it was; a `signature` tells whether it has changed since. */
export type PathState =
  /** Unchanged, or the agent's to change. */
  | { kind: 'clear' }
  /** Someone else's change, which is left alone. */
  | { kind: 'theirs'; signature: string }
  /** Taken for theirs, though a call that is still running may have made it. */
  | { kind: 'doubtful'; before: string; signature?: string }
  /** Theirs, and put away for now by a stash or a rebase. */
  | { kind: 'parked'; before: string }
  /** The agent's, and not its to make. With a signature, it lies on top of a change of theirs. */
  | { kind: 'stray'; before: string; signature?: string };

/** Who made a change, as far as the time of it tells. */
export type Maker = 'agent' | 'running call' | 'other';

export interface PathFacts {
  /** The tree that holds the file as it was before the agent could have touched it. */
  before: string;
  signature: string;
  isPermitted: boolean;
  /** It differs from the reference. */
  isChanged: boolean;
  differsFromBefore: boolean;
  /** The branch's commits change it, whatever is on disk. */
  isInBranch: boolean;
  maker: Maker;
  /** The call rebases, merges or stashes. */
  integrates: boolean;
  /** It is as it was when it was parked. */
  isBack: boolean;
  /** The reference has taken it in, as when its owner committed it and a merge built on that. */
  isInReference: boolean;
}

export function nextState(state: PathState, facts: PathFacts): PathState {
  const { before, signature } = facts;
  const maker = makerOf(state, facts);
  if (maker === 'agent')
    return { kind: 'stray', before, signature: before === REFERENCE ? undefined : signatureIn(state) };
  if (!facts.isChanged) return maker && facts.integrates ? { kind: 'parked', before } : { kind: 'clear' };
  if (!maker && before === REFERENCE) return { kind: 'clear' };
  return maker === 'running call' ? { kind: 'doubtful', before, signature } : { kind: 'theirs', signature };
}

/** Undefined when there is no change to answer for. */
function makerOf(state: PathState, facts: PathFacts): Maker | undefined {
  if (facts.isPermitted) return undefined;
  // Putting the file back is not enough while a commit still has the change.
  if (state.kind === 'stray') return facts.differsFromBefore || facts.isInBranch ? 'agent' : undefined;
  if (!facts.differsFromBefore) return undefined;
  const wasTheirs = signatureIn(state) !== undefined;
  const isParked = state.kind === 'parked';
  const isCarried = facts.integrates && (wasTheirs || isParked);
  return isCarried || (isParked && facts.isBack) || (wasTheirs && facts.isInReference) ? 'other' : facts.maker;
}

/** Defined where someone else is known to have changed the file. */
export function signatureIn(state: PathState): string | undefined {
  return 'signature' in state ? state.signature : undefined;
}
