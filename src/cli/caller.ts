// Who runs the mault command. The hook refuses what it can see; this also stops the command when a script runs it.
import { forPerson } from '../events/asking';
import { findCheckout } from '../git/layout';
import { type Actor, conversationOf, logFor, remember } from '../guard/actor';
import { type CallerQuery, checkoutOf } from '../guard/actor-of';
import { contextsOf } from '../guard/contexts';
import { identify } from '../guard/identity';
import { conversationAbove, sessionAbove } from '../guard/session-above';
import { STEPS } from '../guard/watch/call-note';
import { holdIfTampered, tamperRefusal } from '../guard/watch/tamper';
import { worldOf } from '../guard/world';
import { callerOfCommand } from '../hosts/adapters';
import type { Environment } from '../hosts/host';
import { ofAnyClient } from '../hosts/table';
import type { Action } from '../policy/actions';
import { judge } from '../rules/engine';
import { formatRefusal, type Refusal } from '../rules/refusal';
import { sessionOfHost } from '../state/anchors';
import { openCalls } from '../state/calls';
import { readSession } from '../state/sessions';
import { attempt } from '../support/attempt';
import { Problem } from '../support/problem';

/** Undefined for a person's terminal. */
export function callingQuery(): CallerQuery | undefined {
  const around = conversationAround();
  if (!around) return undefined;
  const { env } = around;
  const caller = callerOfCommand(around.hostSession, env);
  const checkout = findCheckout(env.MAULT_ROOT ?? caller.cwd);
  const calls = checkout ? openCalls(checkout, conversationOf(caller)) : [];
  // What a script has just changed of the guard's files must not decide what this command may do.
  const newest = calls.at(-1);
  if (checkout && newest?.opaque) holdIfTampered(checkoutOf(newest.identity, checkout), newest);
  // A subagent's commands have its parent's environment; the note that the hook left for this call tells them apart.
  const own = calls.findLast(({ runsMault }) => runsMault) ?? newest;
  const startedHere = own && own.identity.source !== 'visit' && !own.agent?.id;
  const projectDir = startedHere ? own.identity.worktree : caller.projectDir;
  return { caller: { ...caller, agent: own?.agent, projectDir }, env, isCommand: true };
}

/** What a script has dropped or changed of the environment is put back. Not every client names its conversation there. */
function conversationAround(): { env: Environment; hostSession?: string } | undefined {
  const { env } = process;
  const named = env.MAULT_SESSION;
  const checkout = findCheckout((named && env.MAULT_ROOT) || process.cwd());
  const session = checkout && (named ? attempt(() => readSession(checkout, named)) : sessionAbove(checkout));
  // A client that was started from another's shell has the ids of both.
  const ids = ofAnyClient('sessionVariable').flatMap((name) => env[name] || []);
  if (!session) {
    if (!named && ids.length === 0) return undefined;
    const isKnown = (id: string) =>
      checkout && (attempt(() => sessionOfHost(checkout, id)) || openCalls(checkout, id).length > 0);
    return { env, hostSession: ids.find(isKnown) ?? (checkout && conversationAbove(checkout)) ?? ids[0] };
  }
  return {
    env: { ...env, MAULT_SESSION: named || (session.source === 'start' ? session.id : undefined) },
    hostSession: ids.find((id) => session.hostSessions?.includes(id)) ?? session.hostSessions?.at(-1) ?? ids[0],
  };
}

let known: { actor: Actor | undefined } | undefined;

/** The managed session that runs this command; undefined for a person, or a session that is not managed. */
export function callingSession(): Actor | undefined {
  if (!known) {
    const query = callingQuery();
    known = { actor: query && identify(query) };
  }
  return known.actor;
}

/** Throws unless the caller's role may take the action. */
export function demand(action: Action): void {
  const actor = callingSession();
  if (!actor) return;
  const what = `run mault ${process.argv.slice(2, process.argv[2] === 'task' ? 4 : 3).join(' ')}`;
  const contexts = contextsOf(actor, worldOf(actor.caller.cwd, actor.env, actor.checkout.root));
  const refusal = actor.session.tampered?.length
    ? tamperRefusal(actor.session)
    : judge([{ kind: 'action', action, what }], contexts);
  if (refusal) throw refused(actor, refusal);
}

/** Logs the refusal, and words it as a command's failure. */
export function refused(actor: Actor, refusal: Refusal): Problem {
  logFor(actor, { kind: 'refusal', rule: refusal.rule, message: refusal.fact });
  const [fact = '', ...rest] = formatRefusal(forPerson(actor, refusal).refusal).split('\n');
  return new Problem(fact, rest.join('\n'));
}

/** Something was done that the session must make a receipt for. */
export function noteStep(step: string): void {
  const actor = callingSession();
  if (actor) remember(actor, (session) => Object.assign(session, { steps: [...(session.steps ?? []), step] }));
}

export function noteMerge(commit: string): void {
  const actor = callingSession();
  if (actor) remember(actor, (session) => Object.assign(session, { merges: [...(session.merges ?? []), { commit }] }));
  noteStep(STEPS['task.merge']);
}
