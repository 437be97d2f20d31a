// The code gates of the rulebook. Their bundle loads only in a project that has one, and only for an edit.
import type * as Gates from '../checks/gates/all';
import type * as Rulebooks from '../checks/rulebook/parse';
import type { Effect, FileEffect } from '../effects/effect';
import { withGuide } from '../findings/guides';
import type { Refusal } from '../rules/refusal';
import { Scope } from '../rules/scope';
import type { CallNote } from '../state/calls';
import { RULEBOOK_FILE, statePath } from '../state/places';
import { readTyped } from '../state/policy-file';
import { cached } from '../state/stored';
import { realDisk, signatureOf } from '../support/disk';
import { loadBundle, PACKAGE_ROOT } from '../support/package';
import { relativeTo } from '../support/paths';
import { type Assignment, rolesOf } from './actor';

/** A command that names more files than this is left to the receipt. */
const MOST_FILES = 10;
const LARGEST_TEXT = 512 * 1024;

interface GateNews {
  refusal?: Refusal;
  warning?: Refusal[];
}

function gates(): typeof Gates {
  return loadBundle<typeof Gates>('gates');
}

function rulebookPath({ checkout }: Assignment): string | undefined {
  return [checkout.root, checkout.main].map((root) => `${root}/${RULEBOOK_FILE}`).find((path) => realDisk.kind(path));
}

function rulebookOf(assignment: Assignment): Gates.Rulebook | undefined {
  const path = rulebookPath(assignment);
  const text = path && readTyped(path);
  if (text === undefined) return undefined;
  const key = signatureOf(`${PACKAGE_ROOT}/dist/rulebook.cjs`) + text;
  const parse = () => loadBundle<typeof Rulebooks>('rulebook').parseRulebook(text, RULEBOOK_FILE);
  return cached(statePath(assignment.checkout, 'cache', 'rulebook'), key, parse, {
    keep: assignment.session !== undefined,
  });
}

function writerOf(assignment: Assignment): (path: string) => boolean {
  const scopes = rolesOf(assignment).map((role) => new Scope(role, assignment.task, false));
  return (path) => scopes.every((scope) => scope.has(path));
}

/** A gate asks for a test file only from a role that could make it. */
export function creatorOf(assignment: Assignment): (path: string) => boolean {
  const mayWrite = writerOf(assignment);
  return (path) => rolesOf(assignment).every(({ can }) => can.includes('file.create')) && mayWrite(path);
}

/** The files of its own that a call edits by name. */
function editsIn(assignment: Assignment, effects: readonly Effect[]): { file: string; effect: FileEffect }[] {
  const writes = effects.filter(
    (effect) => effect.kind === 'write' && effect.extent === 'file' && effect.restores === undefined,
  ) as FileEffect[];
  if (writes.length === 0 || !rulebookPath(assignment)) return [];
  const mayWrite = writerOf(assignment);
  const edits = writes.flatMap((effect) => {
    const file = relativeTo(assignment.checkout.root, effect.path);
    return file && mayWrite(file) ? { file, effect } : [];
  });
  return edits.slice(0, MOST_FILES);
}

/** A file that moves answers only for what it gains on the way. */
function textBefore({ path, movedFrom }: FileEffect): string | undefined {
  return realDisk.text(movedFrom ?? path);
}

function guided(finding: Gates.GateFinding): Gates.GateFinding {
  return { ...finding, instead: withGuide(finding.instead, finding.rule) };
}

function sorted(found: readonly Gates.GateFinding[]): GateNews {
  const findings = found.map(guided);
  return {
    refusal: findings.find(({ mode }) => mode === 'block'),
    warning: findings.filter(({ mode }) => mode === 'warn'),
  };
}

export function gateBefore(assignment: Assignment, effects: readonly Effect[]): GateNews {
  const edits = editsIn(assignment, effects);
  const rulebook = edits.length > 0 ? rulebookOf(assignment) : undefined;
  if (!rulebook) return {};
  const { root } = assignment.checkout;
  const named = new Set(edits.map(({ file }) => file));
  const movesFiles = effects.some(({ kind }) => kind === 'delete');
  const findings = edits.flatMap(({ file, effect }) => {
    const [before, after] = [textBefore(effect), (effect.result ?? effect.printed)?.()];
    const found = gates().gateBeforeEdit(rulebook, { root, file, before, after, mayWrite: creatorOf(assignment) });
    // A command that writes the test too, or that renames a file, is left to the receipt.
    const mayBeMoved = movesFiles && before === undefined && !effect.redirect && !effect.result;
    const isRename = mayBeMoved || effect.movedFrom !== undefined;
    return found.filter(({ test }) => test === undefined || !(named.has(test) || isRename));
  });
  return sorted(findings);
}

/** What `gateAfter` will compare with. */
export function editsToWatch(assignment: Assignment, effects: readonly Effect[]): CallNote['edits'] {
  const edits = editsIn(assignment, effects).map(({ file, effect }) => ({ file, before: textBefore(effect) }));
  return edits.filter(({ before = '' }) => before.length <= LARGEST_TEXT);
}

export function gateAfter(assignment: Assignment, edits: CallNote['edits']): GateNews {
  const { root } = assignment.checkout;
  const made = edits.flatMap(({ file, before }) => {
    const after = realDisk.text(`${root}/${file}`);
    return after === undefined || after === before ? [] : { root, file, before, after };
  });
  const rulebook = made.length > 0 ? rulebookOf(assignment) : undefined;
  return rulebook ? sorted(made.flatMap((edit) => gates().gateAfterEdit(rulebook, edit))) : {};
}

export function gateReceipt(
  assignment: Assignment,
  baseCommit: string | undefined,
  changedFiles: string[],
): Gates.GateFinding[] {
  const rulebook = changedFiles.length > 0 ? rulebookOf(assignment) : undefined;
  const work = { root: assignment.checkout.root, baseCommit, changedFiles, mayWrite: creatorOf(assignment) };
  return rulebook ? gates().gateAtReceipt(rulebook, work).map(guided) : [];
}

export function describeLayers(assignment: Assignment): string[] {
  const rulebook = rulebookOf(assignment);
  return rulebook ? gates().describeLayers(rulebook) : [];
}
