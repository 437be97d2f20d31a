import { merge } from './merge';
import { SLOT, type State, withVariable } from './state';
import type { Walker } from './walker';

/** Starts to listen to what is printed. */
export function capture(state: State): State {
  return { ...state, out: '', outIfFailed: undefined };
}

/** Runs `body` as a shell of its own, traps and all. Only its output and status outlive it. */
export function subshell(walker: Walker, parent: State, body: (start: State) => State[]): State[] {
  const start = parent.vars.has(SLOT.traps) ? withVariable(parent, SLOT.traps, undefined) : parent;
  const ends = walker.nested(() => body(start));
  const trapped = ends.filter(({ vars }) => vars.has(SLOT.traps));
  walker.each(trapped, (end) =>
    (end.vars.get(SLOT.traps)?.values ?? []).flatMap((text) => walker.script(text, [{ ...end, jump: undefined }])),
  );
  const after = ends.map(({ out, outIfFailed, status }) => ({ ...parent, out, outIfFailed, status }));
  return merge(walker, after);
}

/** Everything that any of the states has printed. */
export function outputOf(states: State[]): string {
  return [...new Set(states.map(({ out = '' }) => out))].reduce(
    (all, out) => (all === '' || all.endsWith('\n') ? all + out : `${all}\n${out}`),
    '',
  );
}

/** The state after a command that printed `text`. */
export function finished(state: State, status: State['status'], text = ''): State {
  return { ...state, status, out: state.out === undefined ? undefined : state.out + text, outIfFailed: state.out };
}

/** The same where `text` may hold a secret: with nothing listening, the agent gets to see it. */
export function printing(walker: Walker, state: State, status: State['status'], text = ''): State {
  if (state.out === undefined) walker.secrets.show(text);
  return finished(state, status, text);
}
