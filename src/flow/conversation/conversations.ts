// What the clients of runs have said and done, read from .mault/runs/.
import type { Checkout } from '../../git/layout';
import { launcherOf } from '../../hosts/clients';
import type { Turn } from '../../hosts/output';
import { type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import { statePath } from '../../state/places';
import { readReceipts } from '../../state/receipts';
import { outputPaths } from '../../state/run-file';
import { isLive } from '../../state/session';
import { tryReadSession } from '../../state/sessions';
import { statsOf } from '../../support/disk';
import { listFolder, readText } from '../../support/files';
import { Problem } from '../../support/problem';
import { listSome } from '../../support/text';

export interface Listing {
  session: string;
  role: string;
  /** Absent for the default client. */
  host?: ClientName;
  task?: string;
  startedAt: string;
  live: boolean;
}

export interface Conversation extends Listing {
  turns: Turn[];
  /** What the client itself complained of. */
  stderr: string;
}

/** Oldest first. */
export function listConversations(main: Checkout): Listing[] {
  const ids = listFolder(statePath(main, 'runs')).flatMap((name) => /^(.+)\.out$/.exec(name)?.[1] ?? []);
  const receipts = readReceipts(main);
  const listed = ids.map((session) => {
    const record = tryReadSession(main, session);
    const writtenAt = new Date(statsOf(outputPaths(main, session).stdout)?.mtimeMs ?? 0);
    return {
      session,
      role: record?.role ?? session.replace(/-\w+$/, ''),
      host: record?.host,
      task: record?.task ?? receipts.findLast((receipt) => receipt.session === session)?.task ?? undefined,
      startedAt: record?.startedAt ?? writtenAt.toISOString(),
      live: record !== undefined && isLive(record),
    };
  });
  return listed.sort((a, b) => a.startedAt.localeCompare(b.startedAt));
}

/** A session, all those of a task, the newest of a role, or the one session that starts so. */
export function findConversations(main: Checkout, name: string): Conversation[] {
  const all = listConversations(main);
  const started = all.filter(({ session }) => session.startsWith(name));
  const found = [
    all.filter(({ session }) => session === name),
    all.filter(({ task }) => task === name.replace(/^#/, '')),
    all.filter(({ role }) => role === name.toLowerCase()).slice(-1),
    started.length === 1 ? started : [],
  ].find((matches) => matches.length > 0);
  if (found) return found.map((listing) => readConversation(main, listing));
  const sessions = started.map(({ session }) => session);
  const fact =
    started.length > 0 ? `${name} could be ${listSome(sessions, 3)}` : `no run has kept a conversation of ${name}`;
  throw new Problem(fact, 'List them with mault conversation.');
}

function readConversation(main: Checkout, listing: Listing): Conversation {
  const { stdout, stderr } = outputPaths(main, listing.session);
  const reader = launcherOf(listing.host ?? DEFAULT_CLIENT).reader();
  return { ...listing, turns: reader.readAll(readText(stdout) ?? ''), stderr: readText(stderr) ?? '' };
}
