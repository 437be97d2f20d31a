// Counting a budget. Only git's count ever refuses or warns; a remembered one may prove that no count is needed.

import { type Change, changesBetween, isLockfile, type Usage, usageOf } from '../../git/diff';
import { headStamp } from '../../git/reflog';
import { type Draft, snapshot } from '../../git/snapshot';
import { fixedPart, Zone } from '../../policy/zone';
import { isGenerated } from '../../rules/generated';
import { parserStamp } from '../../state/policy-file';
import { isTheirs } from '../../state/session';
import { sessionCachePath } from '../../state/sessions';
import { readCache, writeCache } from '../../state/stored';
import { digest } from '../../support/digest';
import { CLOCK_LAG_MS, realDisk, signatureOf, statsOf } from '../../support/disk';
import { childOf } from '../../support/paths';
import type { Actor } from '../actor';
import { branchStamp, type Survey } from './survey';

interface Entry {
  signature: string;
  /** At most what it costs. */
  files: number;
  loc: number;
  /** Its length in the reference; absent when that does not bound its cost, as after a rename. */
  baseLines?: number;
}

interface Tally {
  reference: string;
  /** A file with a later stamp may have changed since. */
  quietUntil: number;
  entries: Record<string, Entry>;
  /** What an edit that was let through makes of each file: the checksum of its text, and at most what that costs. */
  foreseen?: Record<string, { digest: string; loc: number; baseLines: number }>;
}

/** More entries than this are not looked at before an edit; the check afterwards counts them. */
const MOST_LOOKED_AT = 100;

/** Git's count; with `drafts`, as it would be after those writes. */
export function countUsage(actor: Actor, survey: Survey, drafts?: readonly Draft[]): Usage {
  const { checkout } = actor;
  const tree = drafts ? snapshot(checkout, survey.work, drafts) : survey.tree;
  const counts = isCounted(actor);
  const changes = changesBetween(checkout.root, survey.reference, tree).filter(({ path }) => counts(path));
  if (!drafts) store(actor, survey, entriesOf(actor, survey, changes));
  return usageOf(changes);
}

/** Other people's changes outside the zone are not the task's, and the size of a generated file is not its choice. */
function isCounted({ session, task, policy }: Actor): (path: string) => boolean {
  const zone = new Zone(task?.zone ?? []);
  return (path) => (!isTheirs(session, path) || zone.has(path)) && !isGenerated(policy, path);
}

function entriesOf({ checkout }: Actor, survey: Survey, changes: readonly Change[]): Tally['entries'] {
  const byPath = new Map(changes.map((change) => [change.path, change]));
  const sources = new Set(changes.map(({ from }) => from));
  const entries = [...survey.changed].map((path): [string, Entry] => {
    const change = byPath.get(path);
    const absolute = `${checkout.root}/${path}`;
    const isBounded = change && change.from === undefined && change.added + change.removed > 0 && !sources.has(path);
    const baseLines = isBounded ? linesOf(absolute) - change.added + change.removed : undefined;
    return [
      path,
      {
        signature: signatureOf(absolute),
        files: change ? 1 : 0,
        loc: change?.lines ?? 0,
        baseLines: Number.isFinite(baseLines) ? baseLines : undefined,
      },
    ];
  });
  return Object.fromEntries(entries);
}

/** A ceiling on the usage after a call, without running git again; undefined when only a count can tell. */
export function ceilingAfter(actor: Actor, survey: Survey): Usage | undefined {
  const tally = load(actor);
  const { entries: earlier = {}, foreseen = {} } = tally?.reference === survey.reference ? tally : {};
  // A path that has dropped out may have been one half of a rename.
  if (Object.entries(earlier).some(([path, { baseLines }]) => baseLines === undefined && !survey.changed.has(path)))
    return undefined;
  const entries: Tally['entries'] = {};
  for (const path of [...survey.changed].filter(isCounted(actor))) {
    const absolute = `${actor.checkout.root}/${path}`;
    const [known, signature] = [earlier[path], signatureOf(absolute)];
    const baseLines = known ? known.baseLines : baseLinesIfNew(path, survey);
    const edit = known || !survey.added.has(path) ? foreseen[path] : undefined;
    if (known?.signature === signature) entries[path] = known;
    else if (edit && edit.digest === digest(realDisk.text(absolute) ?? ''))
      entries[path] = { signature, files: 1, loc: edit.loc, baseLines: edit.baseLines };
    else if (baseLines === undefined) return undefined;
    else entries[path] = { signature, files: 1, loc: isLockfile(path) ? 0 : baseLines + linesOf(absolute), baseLines };
  }
  const usage = sum(entries);
  if (Number.isFinite(usage.loc)) store(actor, survey, entries);
  return usage;
}

function baseLinesIfNew(path: string, { status, added }: Survey): 0 | undefined {
  return status.untracked.has(path) && added.has(path) ? 0 : undefined;
}

/** A ceiling on the usage once these files are written, with no git run at all. */
export function ceilingWithDrafts(actor: Actor, drafts: readonly Draft[]): Usage | undefined {
  const tally = load(actor);
  if (!tally || !isCurrent(actor, tally)) return undefined;
  const known = drafts.flatMap(({ path }) => tally.entries[path] ?? []);
  if (known.some(({ baseLines }) => baseLines === undefined)) return undefined;
  writeCache(pathOf(actor), keyOf(actor), { ...tally, foreseen: foresee(actor, tally, drafts) } satisfies Tally);
  const { files, loc } = sum(tally.entries);
  const counted = drafts.filter(({ path }) => !isLockfile(path));
  return { files: files + drafts.length - known.length, loc: loc + linesTouchedBy(actor, counted) };
}

/** So that the check after an edit needs no count either, however long the file is. */
function foresee({ checkout }: Actor, { entries, quietUntil }: Tally, drafts: readonly Draft[]): Tally['foreseen'] {
  const foreseen: Tally['foreseen'] = {};
  for (const { path, content } of drafts) {
    const [known, absolute] = [entries[path], `${checkout.root}/${path}`];
    const before = realDisk.text(absolute);
    const isAsCounted = known || (statsOf(absolute)?.ctimeMs ?? 0) <= quietUntil;
    if (!content || before === undefined || !isAsCounted) continue;
    const loc = isLockfile(path) ? 0 : (known?.loc ?? 0) + linesTouched(before, content);
    foreseen[path] = { digest: digest(content), loc, baseLines: known?.baseLines ?? linesOf(absolute) };
  }
  return foreseen;
}

export function linesTouchedBy({ checkout }: Actor, drafts: readonly Draft[]): number {
  return drafts.reduce(
    (total, { path, content = '' }) => total + linesTouched(realDisk.text(`${checkout.root}/${path}`) ?? '', content),
    0,
  );
}

function isCurrent({ checkout, task }: Actor, { entries, quietUntil }: Tally): boolean {
  const { root } = checkout;
  if (Object.entries(entries).some(([path, { signature }]) => signatureOf(`${root}/${path}`) !== signature))
    return false;
  const pending = (task?.zone ?? [])
    .slice(0, MOST_LOOKED_AT)
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => childOf(root, fixedPart(glob)));
  for (const path of pending) {
    const stats = statsOf(path);
    if (stats && stats.ctimeMs > quietUntil) return false;
    if (!stats?.isDirectory() || pending.length >= MOST_LOOKED_AT) continue;
    const names = realDisk.list(path).filter((name) => !['.git', '.mault', 'node_modules'].includes(name));
    pending.push(...names.slice(0, MOST_LOOKED_AT - pending.length).map((name) => childOf(path, name)));
  }
  return true;
}

/** Lines on either side between the start and the end that two texts share. */
function linesTouched(before: string, after: string): number {
  const [old, now] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const shorter = Math.min(old.length, now.length);
  let start = 0;
  let end = 0;
  while (start < shorter && old[start] === now[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++;
  return old.length + now.length - 2 * (start + end);
}

/** Infinity for what is there but cannot be read as text. */
function linesOf(path: string): number {
  const kind = realDisk.kind(path);
  if (kind !== 'file') return kind ? 1 : 0;
  const text = realDisk.text(path);
  if (text === undefined) return Number.POSITIVE_INFINITY;
  return text === '' ? 0 : text.replace(/\n$/, '').split('\n').length;
}

function sum(entries: Tally['entries']): Usage {
  return Object.values(entries).reduce(
    (total, { files, loc }) => ({ files: total.files + files, loc: total.loc + loc }),
    { files: 0, loc: 0 },
  );
}

function load(actor: Actor): Tally | undefined {
  return readCache<Tally>(pathOf(actor), keyOf(actor));
}

function store(actor: Actor, { reference, takenAt }: Survey, entries: Tally['entries']): void {
  // A change that git has seen shows that the stamps had come that far, which they have just after an edit.
  const seen = Object.keys(entries).map((path) => statsOf(`${actor.checkout.root}/${path}`)?.ctimeMs ?? 0);
  const quietUntil = seen.reduce(
    (latest, at) => (at < takenAt ? Math.max(latest, at) : latest),
    takenAt - CLOCK_LAG_MS,
  );
  writeCache(pathOf(actor), keyOf(actor), { reference, quietUntil, entries } satisfies Tally);
}

function pathOf({ checkout, session }: Actor): string {
  return sessionCachePath(checkout, session.id, 'tally');
}

function keyOf(actor: Actor): string {
  return `${parserStamp()} ${branchStamp(actor)} ${headStamp(actor.checkout)} ${actor.task?.zone}`;
}
