// All worktrees share one stash. An agent takes only the entries that it made.
import { may } from '../policy/policy';
import { isExperiment } from './actions';
import type { Context, Rule } from './context';

export const ownStash: Rule = (effect, context) => {
  if (effect.kind !== 'action' || !effect.stash || effect.stash.verb === 'push') return undefined;
  const { role } = context;
  const { verb, entries } = effect.stash;
  if (may(role, 'git.discard') || isExperiment(effect, context) || (entries.length === 0 && verb !== 'drop'))
    return undefined;
  const stash = context.stash();
  const taken = stash.filter(({ commit }) => entries.includes(commit));
  // Applying loses nothing, so an entry of this branch may be had whoever made it.
  const other = taken.find(({ isOwn, isOfBranch }) => !isOwn && !(verb === 'apply' && isOfBranch));
  if (verb === 'drop') {
    if (taken.length > 0 && !other && !context.hasParkedWork) return undefined;
    return {
      rule: 'git.discard',
      fact: `${role.name} may not throw away stashed work that is not wholly its own.`,
      instead: 'leave it there: a stash does no harm, and all worktrees share them. See them with: git stash list',
    };
  }
  return (
    other && {
      rule: 'stash.other',
      fact: `${role.name} may not ${verb} the stash entry "${other.message}", which this command could take: this session did not make it, and all worktrees share one stash.`,
      instead: adviceFor(stash),
    }
  );
};

function adviceFor(stash: ReturnType<Context['stash']>): string {
  const own = stash.findIndex(({ isOwn }) => isOwn);
  if (own !== -1) return `take your own by its name: git stash pop 'stash@{${own}}'`;
  const ofBranch = stash.findIndex(({ isOfBranch }) => isOfBranch);
  const usual =
    'you have no entry, and git stash makes none when nothing has changed, so leave the stash out. With work to set aside, stash it in one call and pop it in a later one.';
  return ofBranch === -1
    ? usual
    : `${usual} If the entry of this branch is meant, it can stay in the stash: git stash apply 'stash@{${ofBranch}}'`;
}
