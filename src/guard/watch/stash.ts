// After a call that used the stash: notes the session's new entries, and puts back any of someone else's that it took
// all the same, because that one was pushed while the call ran.
import { currentBranch } from '../../git/layout';
import { isAppliedIn, isMadeOn, type StashEntry, stashEntries, stashesMadeSince, storeStash } from '../../git/stash';
import type { OpenCall } from '../../state/calls';
import { type Actor, logFor, remember } from '../actor';

/** Gives what the agent should hear. */
export function reviewStash(actor: Actor, { stash, startedAt }: OpenCall): string[] {
  if (!stash) return [];
  const { checkout, session } = actor;
  const { root } = checkout;
  const branch = currentBranch(checkout);
  const commitsOf = (entries: readonly StashEntry[]) => entries.map(({ commit }) => commit);
  const [before, now] = [new Set(commitsOf(stash.before)), new Set(commitsOf(stashEntries(root)))];
  const isOfCall = (entry: StashEntry) =>
    stash.pushes && !before.has(entry.commit) && (isMadeOn(entry, branch) || isMadeOn(entry, stash.branch));
  const candidates = stash.removes ? [...stash.before, ...stashesMadeSince(checkout, startedAt)] : [];
  const gone = [...new Map(candidates.map((entry) => [entry.commit, entry])).values()].filter(
    ({ commit }) => !now.has(commit),
  );
  const own = gone.filter((entry) => isOfCall(entry) || session.stashes?.includes(entry.commit));
  // An entry that its owner has taken back meanwhile has left nothing in this checkout.
  const taken = gone.filter((entry) => !own.includes(entry) && (before.has(entry.commit) || isAppliedIn(root, entry)));
  // Whoever lost one to this call has taken this session's in its place.
  const swapped = taken.length > 0 ? own.filter((entry) => !isAppliedIn(root, entry)) : [];
  for (const entry of [...swapped, ...taken]) storeStash(root, entry);
  const kept = stashEntries(root).filter((entry) => isOfCall(entry) || session.stashes?.includes(entry.commit));
  remember(actor, (record) => Object.assign(record, { stashes: kept.length > 0 ? commitsOf(kept) : undefined }));
  return taken.map((entry) => {
    const message = `someone else's stash entry ("${entry.message}") left the stash during this call, and has been put back`;
    logFor(actor, { kind: 'warning', rule: 'stash.other', message });
    const yours = kept[0]
      ? ` Your own work is still stashed; get it with: git stash apply ${kept[0].commit.slice(0, 12)}`
      : '';
    return `WARNING [stash.other] ${message}.${yours}`;
  });
}
