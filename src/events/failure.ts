// When the guard cannot judge, it refuses and says why. What the agent needs to report that stays open.
import { describeCall, type ToolCall } from '../effects/tools/call';
import { effectsOfCall } from '../effects/tools/effects';
import { type Checkout, folderAsCheckout } from '../git/layout';
import { type CallerQuery, withoutRights } from '../guard/actor-of';
import { contextsOf } from '../guard/contexts';
import { isAlwaysAllowed } from '../guard/decide';
import { identify } from '../guard/identity';
import { repositoriesOf } from '../guard/records';
import { worldOf } from '../guard/world';
import { type Answer, type Happening, type Kind, SILENT } from '../hosts/host';
import { judge } from '../rules/engine';
import { blockedReceipt, formatRefusal, type Refusal } from '../rules/refusal';
import { log } from '../state/log';
import { policyPath } from '../state/policy-file';
import { isTooLarge } from '../support/limits';
import { errorCode, isProblem, messageOf } from '../support/problem';

interface Failed {
  kind: Kind;
  /** Undefined when the event itself could not be read. */
  event: Happening | undefined;
  query: CallerQuery;
  isOutsider: boolean;
}

export function answerFailure(error: unknown, failed: Failed): Answer {
  const { kind, event, query } = failed;
  const [checkout] = repositoriesOf(query.caller, query.env);
  if (!concernsSession(error, failed, checkout)) return SILENT;
  const call = event?.kind === 'before' ? event.call : undefined;
  const refusal = call ? judgeDespiteFault(call, query, checkout, refusalOf(error)) : refusalOf(error);
  if (!refusal || kind === 'prompt') return SILENT;
  // Refusing a stop once tells the agent; refusing it again would only trap it.
  const letsGo = kind === 'stop' && (event?.kind !== 'stop' || event.isRepeat || event.isWaiting);
  if (checkout) {
    const { hostSession } = query.caller;
    const about = {
      session: query.env.MAULT_SESSION ?? hostSession,
      hostSession,
      tool: call?.tool,
      call: call && describeCall(call),
    };
    log(checkout, { kind: letsGo ? 'incomplete' : 'refusal', rule: refusal.rule, message: refusal.fact, ...about });
  }
  return letsGo ? SILENT : { kind: 'refuse', text: formatRefusal(refusal) };
}

/** A session without a role hears only of a fault in a file that might have bound it, such as its agent's. */
function concernsSession(error: unknown, { event, query, isOutsider }: Failed, checkout?: Checkout): boolean {
  const file = isProblem(error) ? error.place?.file : undefined;
  if (isOutsider) return event !== undefined && !(checkout && file === policyPath(checkout));
  return (event !== undefined && file !== undefined) || !isUnmanaged(query);
}

/** The launcher lets through any session that might be managed; this is the closer look. */
export function isUnmanaged(query: CallerQuery): boolean {
  try {
    return identify({ ...query, peek: true }) === undefined;
  } catch {
    return false;
  }
}

function refusalOf(error: unknown): Refusal {
  const report = `You can still read files, and report it: ${blockedReceipt('the guard cannot judge my calls')}`;
  if (isProblem(error)) {
    if (isTooLarge(error)) return { rule: 'limit', fact: `${error.message}.`, instead: error.cure };
    const who = error.place ? 'a person must mend that file. ' : '';
    const cure = /[.?]$/.test(error.cure) ? error.cure : `${error.cure}.`;
    return { rule: 'error', fact: `${error.message}.`, instead: `${who}${cure} ${report}` };
  }
  const cause = errorCode(error) ? 'mault could not use a file' : 'mault failed';
  return {
    rule: 'error',
    fact: `${cause}: ${messageOf(error).split('\n')[0]}.`,
    instead: `a person should run mault doctor. ${report}`,
  };
}

function judgeDespiteFault(
  call: ToolCall,
  query: CallerQuery,
  checkout: Checkout | undefined,
  failure: Refusal,
): Refusal | undefined {
  try {
    if (call.kind === 'shell' && !call.isReadingTool && !call.command.includes('blocked')) return failure;
    const place = checkout ?? folderAsCheckout(query.caller.projectDir);
    const world = worldOf(query.caller.cwd, query.env, place.root);
    const effects = effectsOfCall(call, world);
    if (!isAlwaysAllowed(call, effects)) return failure;
    const assignment = {
      ...query,
      checkout: place,
      ...withoutRights({ role: 'this session' }),
    };
    return judge(effects, contextsOf(assignment, world));
  } catch {
    return call.kind === 'read' || call.kind === 'inert' ? undefined : failure;
  }
}
