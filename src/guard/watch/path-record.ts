// A session's record keeps the states of its paths in four tables. Only this file knows how they fit together.
import type { Session } from '../../state/session';
import { type PathState, REFERENCE, signatureIn } from './path-state';

type Table = Record<string, string>;

/** Paths that are clear are not among them. */
export function statesIn({ foreign, parked = {}, doubtful = {}, strays = {} }: Session): Map<string, PathState> {
  const states = new Map<string, PathState>();
  const signatures = new Map(Object.entries(foreign?.paths ?? {}));
  for (const [path, before] of Object.entries(parked)) states.set(path, { kind: 'parked', before });
  for (const [path, signature] of signatures) states.set(path, { kind: 'theirs', signature });
  for (const [kind, table] of [['doubtful', doubtful] as const, ['stray', strays] as const]) {
    for (const [path, before] of Object.entries(table))
      states.set(path, { kind, before, signature: signatures.get(path) });
  }
  return states;
}

export function enterStates(session: Session, changes: ReadonlyMap<string, PathState>): void {
  const states = [...new Map([...statesIn(session), ...changes])];
  const tableOf = (entryOf: (state: PathState) => string | undefined): Table | undefined => {
    const entries = states.map(([path, state]) => [path, entryOf(state)]).filter(([, entry]) => entry !== undefined);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const treesOf = (kind: PathState['kind']) =>
    tableOf((state) => (state.kind === kind && 'before' in state ? state.before : undefined));
  session.foreign = { tree: REFERENCE, ...session.foreign, paths: tableOf(signatureIn) ?? {} };
  session.strays = treesOf('stray');
  session.doubtful = treesOf('doubtful');
  session.parked = treesOf('parked');
}

/** The tree that holds the file as it was before the agent could have touched it; undefined where the record has none. */
export function originOf(state: PathState, { foreign }: Session): string | undefined {
  if (state.kind === 'stray' || state.kind === 'doubtful') return state.before;
  return state.kind === 'theirs' ? foreign?.tree : undefined;
}
