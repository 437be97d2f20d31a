// What git and the clock say about the paths whose state may have moved.
import { differences } from '../../git/diff';
import { commitsSince } from '../../git/reflog';
import { signatureOf } from '../../support/disk';
import type { Actor } from '../actor';
import { permitter } from '../rights';
import { originOf, statesIn } from './path-record';
import { type PathFacts, type PathState, REFERENCE } from './path-state';
import { countsFromBase, type Survey } from './survey';
import { makersIn, type Window } from './window';

interface Observation {
  path: string;
  state: PathState;
  facts: PathFacts;
}

export function observe(actor: Actor, survey: Survey, window: Window): Observation[] {
  const { session, checkout } = actor;
  const states = statesIn(session);
  const committed = committedIn(window, actor);
  const isPermitted = permitter(actor, survey);
  const signature = (path: string) => signatureOf(`${checkout.root}/${path}`);
  // Most calls end here, with no git run beyond the survey's own.
  const mayHaveMoved = (path: string) => {
    const state = states.get(path);
    if (state?.kind === 'stray' || state?.kind === 'doubtful') return true;
    if (state?.kind !== 'theirs') return (survey.changed.has(path) || committed.has(path)) && !isPermitted(path);
    return !survey.changed.has(path) || (signature(path) !== state.signature && !isPermitted(path));
  };
  const paths = [...new Set([...survey.changed, ...states.keys(), ...committed.keys()])].filter(mayHaveMoved);
  if (paths.length === 0) return [];

  const makerOf = makersIn(window, actor, survey);
  const movedWithBase = survey.movedSince(states.size > 0 ? session.foreign?.reference : undefined);
  return paths.map((path) => {
    const state = states.get(path) ?? { kind: 'clear' };
    const before = originOf(state, session) ?? committed.get(path) ?? REFERENCE;
    const isChanged = survey.changed.has(path);
    const facts = {
      before,
      signature: signature(path),
      isPermitted: isPermitted(path),
      isChanged,
      differsFromBefore: survey.since(before).has(path),
      isInBranch: state.kind === 'stray' && survey.inBranch.has(path),
      maker: makerOf(path),
      integrates: window.integrates ?? false,
      isBack: state.kind === 'parked' && !survey.since(state.before).has(path),
      isInReference: movedWithBase.has(path) && !isChanged && !committed.has(path),
    };
    return { path, state, facts };
  });
}

/** Where work is counted from HEAD, a commit would hide it. Gives each path with the commit that holds it as it was. */
function committedIn({ since, mayCommit }: Window, actor: Actor): Map<string, string> {
  const { checkout } = actor;
  const commits = mayCommit && !countsFromBase(actor) ? commitsSince(checkout, since) : [];
  const changes = commits.flatMap(({ from, to }) =>
    [...differences(checkout.root, from, to).keys()].map((path) => [path, from] as const),
  );
  return new Map(changes.reverse());
}
