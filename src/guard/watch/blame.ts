// Sorts what has changed outside the agent's rights into its own strays and other people's work, in its record.
import { writesCode } from '../../rules/scope';
import { closeCall } from '../../state/calls';
import { isTheirs } from '../../state/session';
import { signatureOf } from '../../support/disk';
import { listSome } from '../../support/text';
import { type Actor, logFor, remember } from '../actor';
import { observe } from './path-facts';
import { enterStates, originOf, statesIn } from './path-record';
import { nextState, type PathState, REFERENCE, signatureIn } from './path-state';
import type { Survey } from './survey';
import { betweenCalls, type Window } from './window';

type Move = readonly [path: string, state: PathState];

export function assignBlame(actor: Actor, survey: Survey, window: Window = betweenCalls(actor)): void {
  const { foreign, startCommit } = actor.session;
  const moves = observe(actor, survey, window).map(({ path, state, facts }): Move => [path, nextState(state, facts)]);
  if (moves.length > 0 || !foreign || startCommit === undefined) {
    record(actor, survey, moves, !foreign && window.since === Number.POSITIVE_INFINITY);
  }
  for (const path of window.due) closeCall(path);
}

function record(actor: Actor, survey: Survey, moves: readonly Move[], isBaseline: boolean): void {
  const earlier = actor.session;
  const theirs = moves.flatMap(([path, state]) => (signatureIn(state) ? path : []));
  const copy = theirs.length > 0 ? { tree: survey.tree, reference: survey.reference } : undefined;
  const settled = isBaseline && actor.role.receipt && writesCode(actor.role) ? survey.tree : undefined;
  remember(actor, (session) => {
    // What a hook beside this one has just found to be the agent's stays so.
    enterStates(session, new Map(moves.filter(([path]) => session.strays?.[path] === earlier.strays?.[path])));
    Object.assign(session.foreign ?? {}, copy);
    session.startCommit ??= survey.status.head ?? survey.reference;
    session.settled ??= settled;
  });
  const fresh = theirs.filter((path) => !isTheirs(earlier, path));
  if (!earlier.foreign || fresh.length === 0) return;
  const message = `changed between calls, and taken for a person's work: ${listSome(fresh, 20)}`;
  logFor(actor, { kind: 'warning', rule: 'foreign', message });
}

/** Holds the session for these paths, whoever changed them. What is known to be someone else's stays on disk. */
export function holdFor(actor: Actor, paths: readonly string[]): void {
  if (paths.length === 0) return;
  remember(actor, (session) => {
    const states = statesIn(session);
    const moves = paths.map((path): Move => {
      const state = states.get(path) ?? { kind: 'clear' };
      return [path, { kind: 'stray', before: originOf(state, session) ?? REFERENCE, signature: signatureIn(state) }];
    });
    enterStates(session, new Map(moves));
  });
}

/** Takes these paths, as they are now, for changes that the agent did not make. */
export function excuse(actor: Actor, survey: Survey, paths: readonly string[]): void {
  const stateOf = (path: string): PathState => ({
    kind: 'theirs',
    signature: signatureOf(`${actor.checkout.root}/${path}`),
  });
  record(
    actor,
    survey,
    paths.map((path) => [path, stateOf(path)]),
    false,
  );
}

/** Whether a file of someone else's has changed since the record last saw it. */
export function haveTheirsMoved({ checkout, session }: Actor): boolean {
  const paths = Object.entries(session.foreign?.paths ?? {});
  return paths.some(
    ([path, signature]) =>
      signatureOf(`${checkout.root}/${path}`) !== signature && session.strays?.[path] === undefined,
  );
}
