// What a session owes a receipt for.
import { writesCode } from '../../rules/scope';
import type { Session } from '../../state/session';
import { statsOf } from '../../support/disk';
import { listSome } from '../../support/text';
import { type Actor, remember } from '../actor';
import { permitter } from '../rights';
import type { Survey } from './survey';

interface UnreportedWork {
  /** In words: "changes to src/cart/cart.ts", "a merge". */
  items: string[];
  /** Some of it is from this turn. */
  isFresh: boolean;
}

export function unreportedWork(actor: Actor, survey: Survey): UnreportedWork {
  const { session, role, isHelper } = actor;
  const { turn, strays = {}, steps = [] } = session;
  const accounts = role.receipt && !isHelper;
  // A session that only passed through a checkout owes nothing for what it found there.
  const knowsStart = session.source !== 'visit' || session.settled !== undefined;
  const isPermitted = accounts && writesCode(role) && knowsStart ? permitter(actor, survey) : undefined;
  const changedSince = (tree: string | undefined) => {
    if (!isPermitted && !session.strays) return [];
    return [...survey.since(tree).keys()].filter((path) => Object.hasOwn(strays, path) || isPermitted?.(path));
  };
  const paths = changedSince(session.settled);
  const notes = accounts ? notesWritten(actor) : [];
  const owedSteps = accounts ? steps : [];
  const items = [
    ...new Set([...owedSteps, ...notes]),
    ...(paths.length > 0 ? [`changes to ${listSome(paths, 5)}`] : []),
  ];
  const hasNewChanges = paths.length > 0 && (turn?.tree === undefined || changedSince(turn.tree).length > 0);
  return { items, isFresh: hasNewChanges || owedSteps.length > (turn?.steps ?? 0) || notes.length > 0 };
}

export function describeNote(path: string): string {
  return `writing ${path}`;
}

/** A plan may be written by a program that the hooks cannot see into. */
function notesWritten({ role, checkout, session }: Actor): string[] {
  const since = Math.max(session.settledAt ?? 0, session.turn?.at ?? 0, Date.parse(session.startedAt ?? '') || 0);
  const named = role.write.filter((glob) => /^\.mault\/[^*?{]+\.\w+$/.test(glob));
  return named.filter((path) => (statsOf(`${checkout.main}/${path}`)?.mtimeMs ?? 0) > since).map(describeNote);
}

/** Nothing done so far needs a receipt any more. */
export function settle(session: Session, tree: string | undefined): void {
  Object.assign(session, {
    settled: tree ?? session.settled,
    settledAt: Date.now(),
    steps: undefined,
    turn: undefined,
    stopRefusals: undefined,
  });
}

/** Marks where a turn begins, so that one which changes nothing owes nothing. */
export function beginTurn(actor: Actor, treeNow: () => string): void {
  const tree = (actor.role.receipt && writesCode(actor.role)) || actor.session.strays ? treeNow() : undefined;
  remember(actor, (session) => {
    session.turn = { tree, at: Date.now(), steps: session.steps?.length ?? 0 };
    session.stopRefusals = undefined;
  });
}
