// What mault itself has stored.
import { rmSync } from 'node:fs';
import type { Checkout } from '../../git/layout';
import { looseTies, ownerOf, removeLooseTies } from '../../state/anchors';
import { anchorPath, ownAnchorPath, statePath } from '../../state/places';
import { damagedReceipts } from '../../state/receipts';
import { holdOf, isLive, type Session } from '../../state/session';
import { readSession, sessionIds, sessionPath, updateSession } from '../../state/sessions';
import { isNewer, storeText, tryJson } from '../../state/stored';
import { failed, ok, orFailure, type Result, warning } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { listFolder, rename } from '../../support/files';
import { clearStale, liveHolder } from '../../support/mutex';
import { isProblem } from '../../support/problem';
import { isRunning } from '../../support/processes';
import { listSome } from '../../support/text';

export function checkState(checkout: Checkout, checkouts: readonly Checkout[]): Result[] {
  if (!realDisk.kind(statePath(checkout))) return [ok('nothing is stored yet')];
  const folders = [
    statePath(checkout),
    ...['sessions', 'calls', 'receipts', 'cache'].map((name) => statePath(checkout, name)),
  ];
  const anchors = [anchorPath(checkout, 'hosts'), ...checkouts.map((one) => ownAnchorPath(one, '').slice(0, -1))];
  const existing = [...folders, ...anchors].filter((folder) => realDisk.kind(folder));
  const results = [
    ...orFailure(() => existing.flatMap(probeWriting)),
    ...existing.flatMap(leftovers),
    ...sessionIds(checkout).flatMap((id) => checkSession(checkout, id, checkouts)),
    ...checkouts.flatMap(checkTies).slice(0, 1),
    ...orFailure(() =>
      damagedReceipts(checkout).map((path) =>
        warning(
          `${path} is damaged, newer than this mault or not written by it, and counts for nothing`,
          'Make that receipt again, or upgrade mault-runtime.',
        ),
      ),
    ),
  ];
  return results.length > 0 ? results : [ok('.mault is writable, and its records and locks are sound')];
}

function probeWriting(folder: string): Result[] {
  const probe = `${folder}/doctor.${process.pid}.tmp`;
  storeText(probe, ' '.repeat(8192));
  rmSync(probe);
  return [];
}

/** Locks, and the drafts of writes that were cut off. */
function leftovers(folder: string): Result[] {
  return listFolder(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    const writer = /\.(\d+)\.tmp(\.lock)?$/.exec(name)?.[1];
    if (writer !== undefined) {
      const remove = () => rmSync(path, { recursive: true, force: true });
      return isRunning(Number(writer))
        ? []
        : warning(`${path} was left by a process that was killed`, 'It can be deleted.', remove);
    }
    if (!/(\.jsonl?|^owner|^receipt-key)\.lock$/.test(name)) return [];
    const holder = liveHolder(path);
    if (holder !== undefined)
      return warning(`${path} is held by process ${holder}`, 'If it stays so, end that process.');
    return warning(`${path} is a stale lock`, 'The next process to need it clears it.', () => clearStale(path));
  });
}

function checkSession(checkout: Checkout, id: string, checkouts: readonly Checkout[]): Result[] {
  try {
    const session = readSession(checkout, id);
    return session ? [...checkHold(session), ...checkWhereabouts(checkout, session, checkouts)] : [];
  } catch (error) {
    if (!isProblem(error)) throw error;
    const path = sessionPath(checkout, id);
    if (isNewer(tryJson(realDisk.text(path) ?? ''))) return [failed(error.message, error.cure)];
    const setAside = () => {
      rename(path, `${path}.damaged`);
      for (const one of checkouts) removeLooseTies(one);
    };
    return [failed(error.message, 'It can be set aside; a session with a task file then gets a new record.', setAside)];
  }
}

function checkHold(session: Session): Result[] {
  if (holdOf(session) !== 'tamper') return [];
  const cure = `Look at what changed, then run mault resume ${session.parent ?? session.id}`;
  return [warning(`session ${session.id} is held for tampering with ${listSome(session.tampered ?? [], 3)}`, cure)];
}

/** A record follows its checkout to where that has moved. */
function checkWhereabouts(checkout: Checkout, session: Session, checkouts: readonly Checkout[]): Result[] {
  if (realDisk.kind(`${session.worktree}/.git`)) return [];
  const owned = checkouts.find((one) => looseTies(one).length === 0 && ownerOf(one)?.session === session.id);
  const gone = `the checkout of session ${session.id}, ${session.worktree}, is no longer there`;
  if (!owned)
    return isLive(session) ? [failed(gone, `End that session (process ${session.pid}) and start a new one.`)] : [];
  const follow = () =>
    void updateSession(checkout, session.id, (record) => Object.assign(record, { worktree: owned.root }));
  return [failed(gone, `It is now ${owned.root}, and the record can follow it.`, follow)];
}

function checkTies(checkout: Checkout): Result[] {
  const loose = looseTies(checkout);
  if (loose.length === 0) return [];
  return [
    failed(
      `${listSome(loose, 2)}: damaged, or leading to a session record that is missing`,
      'They can be deleted.',
      () => removeLooseTies(checkout),
    ),
  ];
}
