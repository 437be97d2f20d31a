// Whether this process was started by an agent. Its script can drop the environment that says so, but not its parents.

import type { Checkout } from '../git/layout';
import type { Caller } from '../hosts/host';
import { sessionOfHost, tiedPids } from '../state/anchors';
import { conversationsWithCalls, openCalls } from '../state/calls';
import { isLive, type Session } from '../state/session';
import { readSession } from '../state/sessions';
import { isPidTaken } from '../support/processes';
import { system } from '../support/system/system';
import { SessionWalls } from '../walls/session';

/**
 * The managed session among whose commands this process runs. A hook is its client's own child, and no command of it;
 * but a command may be one too, once it has taken the place of its shell.
 */
export function sessionAbove(checkout: Checkout, { isHook = false } = {}): Session | undefined {
  const clients = tiedPids(checkout).filter(isPidTaken);
  const above =
    clients.length > 0
      ? system()
          .ancestors()
          .slice(isHook ? 1 : 0)
      : [];
  return above
    .filter((pid) => clients.includes(pid))
    .flatMap((pid) => readSession(checkout, sessionOfHost(checkout, `pid-${pid}`) ?? '') ?? [])
    .find((session) => isLive(session) && session.pid !== undefined && above.includes(session.pid));
}

/** The conversation whose subagent has started this process, for a client that gives that one's shell an id of its own. */
export function conversationAbove(checkout: Checkout): string | undefined {
  return conversationsWithCalls(checkout).find((conversation) =>
    openCalls(checkout, conversation).some(
      ({ agent, identity: { pid } }) => agent?.id && pid !== undefined && system().ancestors().includes(pid),
    ),
  );
}

/** Whether this hook was started by the client that has the session, and so tells of what was typed into that. */
export function isFromOwnClient(checkout: Checkout, caller: Caller, session: Session | undefined): boolean {
  const around = sessionAbove(checkout, { isHook: true });
  // With walls a hook has a shell above it as a command does, but no command could see those walls' tables.
  const own = session ?? around;
  if (own && isLive(own) && SessionWalls.at(checkout, own.id).areRaised())
    return system()
      .ancestors()
      .some((pid) => pid === own.pid);
  if (around) return false;
  if (session?.pid === undefined || !isLive(session)) return true;
  const [parent = caller.pid, ...above] = system().ancestors();
  // mault start may have opened the client through a wrapper.
  const isWrapped =
    session.source === 'start' && parent === caller.pid && (above.includes(session.pid) || above.length === 0);
  return parent === session.pid || isWrapped;
}
