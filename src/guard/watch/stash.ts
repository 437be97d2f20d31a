// After a call that used the stash: notes the session's new entries, and puts back any of someone else's that it took
// all the same, because that one was pushed while the call ran.
import { currentBranch } from '../../git/layout';
import { isMadeOn, stashEntries, stashesMadeSince, storeStash } from '../../git/stash';
import type { OpenCall } from '../../state/calls';
import { type Actor, logFor, remember } from '../actor';

/** Gives what the agent should hear. */
export function reviewStash(actor: Actor, { stash, startedAt }: OpenCall): string[] {
  if (!stash) return [];
  const { checkout, session } = actor;
  const branch = currentBranch(checkout);
  const now = stashEntries(checkout.root);
  const isAmong = (entries: typeof now, commit: string) => entries.some((entry) => entry.commit === commit);
  const isOwnBranch = (entry: (typeof now)[number]) => isMadeOn(entry, branch) || isMadeOn(entry, stash.branch);
  const made = now.filter((entry) => stash.pushes && isOwnBranch(entry) && !isAmong(stash.before, entry.commit));
  const known = [...(session.stashes ?? []), ...made.map(({ commit }) => commit)];
  const own = known.filter((commit) => isAmong(now, commit));
  remember(actor, (record) => Object.assign(record, { stashes: own.length > 0 ? own : undefined }));
  if (!stash.removes) return [];
  // Had it taken its own entry, that would be gone.
  const meanwhile = own.length > 0 ? stashesMadeSince(checkout, startedAt).filter((entry) => !isOwnBranch(entry)) : [];
  const lost = [...stash.before, ...meanwhile].filter(({ commit }) => !known.includes(commit) && !isAmong(now, commit));
  return [...new Map(lost.map((entry) => [entry.commit, entry])).values()].map((entry) => {
    storeStash(checkout.root, entry);
    const message = `someone else's stash entry ("${entry.message}") left the stash during this call, and has been put back`;
    logFor(actor, { kind: 'warning', rule: 'stash.other', message });
    return `WARNING [stash.other] ${message}. Take yours by its name; see: git stash list`;
  });
}
