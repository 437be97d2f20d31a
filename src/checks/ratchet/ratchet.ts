// Holds the findings of the working tree to the baseline.

import { readText, writeAtomically } from '../../support/files';
import { childOf } from '../../support/paths';
import { type Detected, PARSE_RULE } from '../detectors/all';
import type { Rulebook } from '../rulebook/model';
import { headCommit } from '../run/changes';
import type { Check } from '../run/examine';
import { readObjects, readStored, type Snapshot } from '../run/snapshot';
import { BASELINE_FILE, type Baseline, formatBaseline, parseBaseline } from './baseline';
import { compare } from './compare';
import { type Entry, renamed } from './entry';
import { asReported } from './growth';
import { type FileHistory, historiesOf, isCommitted, recordingCommit, withoutPastFixes } from './history';
import { followMoves, movesBetween, throughRenames } from './moves';
import { pairByContent, pairByFindings } from './renames';

/** What a check of the working tree saw. */
export interface Survey {
  snapshot: Snapshot;
  hits: Detected[];
  /** Whether the check could have found this entry, had it still been true. */
  covers(entry: Entry): boolean;
}

export interface Outcome {
  fresh: Detected[];
  accepted: number;
  /** The baseline without what is fixed; undefined when it would not change. */
  tightened?: Baseline;
}

/** What git's history has made of a baseline. It holds until the next commit, whatever is edited. */
export interface BaselineHistory {
  root: string;
  rulebook: Rulebook;
  /** The commit that last changed the baseline. */
  recorded: string | undefined;
  histories: Map<string, FileHistory>;
  /** Whether it is committed as it stands. */
  isSettled: boolean;
  accepted: Entry[];
  /** Those, less what commits have fixed. */
  remaining: Entry[];
}

export function applyBaseline(survey: Survey, check: Check): Outcome {
  const text = readText(childOf(check.root, BASELINE_FILE));
  if (text === undefined) return { fresh: asReported(survey.hits, check.rulebook), accepted: 0 };
  const baseline = parseBaseline(text);
  const { entries, remaining, fresh } = holdTo(baselineHistory(baseline, text, check), survey);
  const unparsed = new Set(survey.hits.filter(({ rule }) => rule === PARSE_RULE).map(({ file }) => file));
  const isJudged = (entry: Entry) => survey.covers(entry) && !unparsed.has(entry.file);
  const kept = [...remaining.filter(isJudged), ...entries.filter((entry) => !isJudged(entry))];
  const tightened = { ...baseline, entries: kept };
  const isSame = formatBaseline(tightened) === formatBaseline(baseline);
  return {
    fresh: asReported(fresh, check.rulebook),
    accepted: survey.hits.length - fresh.length,
    tightened: isSame ? undefined : tightened,
  };
}

export function baselineHistory({ entries }: Baseline, text: string, check: Check): BaselineHistory {
  const { root, rulebook } = check;
  const recorded = recordingCommit(root);
  const histories = historiesOf(
    root,
    recorded,
    entries.map(({ file }) => file),
  );
  const isSettled = isCommitted(root, text);
  const remaining = isSettled ? withoutPastFixes(entries, histories, check) : entries;
  return { root, rulebook, recorded, histories, isSettled, accepted: entries, remaining };
}

/** The hits that no entry excuses, the entries under today's paths, and those of them that still stand. */
export function holdTo(past: BaselineHistory, survey: Omit<Survey, 'covers'>) {
  const { root, rulebook, recorded, histories, isSettled, accepted, remaining } = past;
  const { snapshot, hits } = survey;
  const cameBack = ({ file }: Entry) => isSettled && histories.get(file)?.wasDeleted && snapshot.has(file);
  const renames = findRenames(accepted, histories, survey, root);
  const entries = renamed(
    remaining.filter((entry) => !cameBack(entry)),
    renames,
  );
  const compared = compare(hits, entries, rulebook);
  const readOld = (path: string) => readStored(root, recorded ?? 'HEAD', path);
  const hasMoved = movesBetween(throughRenames(readOld, renames), snapshot.read);
  const spare = compared.fresh.length > 0 ? compare(hits, renamed(accepted, renames)).spare : [];
  const { fresh, moved } = followMoves(compared.fresh, spare, hasMoved);
  return { entries, fresh, remaining: [...compared.remaining, ...moved] };
}

/** Accepts all of today's findings. Entries of detectors that did not run stay. */
export function recordBaseline(survey: Survey, check: Check): void {
  const text = readText(childOf(check.root, BASELINE_FILE));
  const old: Baseline = text === undefined ? { entries: [], gaps: new Map() } : parseBaseline(text);
  const baseline = { ...old, entries: [...survey.hits, ...old.entries.filter((entry) => !survey.covers(entry))] };
  writeBaseline(check.root, baseline);
  if (applyBaseline(survey, check).fresh.length > 0)
    writeBaseline(check.root, { ...baseline, renewed: headCommit(check.root) });
}

export function writeBaseline(root: string, baseline: Baseline): void {
  writeAtomically(childOf(root, BASELINE_FILE), formatBaseline(baseline));
}

/** By git's history; then by content; and where git has no copy of the old file, by the findings themselves. */
function findRenames(
  entries: Entry[],
  histories: Map<string, FileHistory>,
  { snapshot, hits }: Omit<Survey, 'covers'>,
  root: string,
): Map<string, string> {
  const gone = [...histories].filter(([file]) => !snapshot.has(file));
  const renames = new Map(gone.filter(([, { path }]) => snapshot.has(path)).map(([file, { path }]) => [file, path]));
  const lost = gone.filter(([file]) => !renames.has(file));
  if (lost.length === 0) return renames;
  const namesOf = (history?: FileHistory) =>
    history ? [history.lastId ?? `:0:${history.path}`, `HEAD:${history.path}`] : [];
  const blobs = readObjects(
    root,
    lost.flatMap(([, history]) => namesOf(history)),
  );
  const readOld = (file: string) =>
    namesOf(histories.get(file))
      .map((name) => blobs.get(name))
      .find(Boolean);
  const unclaimed = () => {
    const taken = new Set([...histories.keys(), ...renames.values()]);
    return hits.filter(({ file }) => !taken.has(file));
  };
  const candidates = [...new Set(unclaimed().map(({ file }) => file))];
  for (const [from, to] of pairByContent(
    lost.map(([file]) => file),
    readOld,
    candidates,
    snapshot.read,
  ))
    renames.set(from, to);
  const unknown = new Set(lost.map(([file]) => file).filter((file) => !readOld(file)));
  const byFindings = pairByFindings(
    entries.filter(({ file }) => unknown.has(file)),
    unclaimed(),
  );
  return new Map([...renames, ...byFindings]);
}
