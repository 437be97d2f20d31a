// The commands that put strays back, and which calls do no more than that.
import type { Effect, FileEffect } from '../../effects/effect';
import { runGit } from '../../git/run';
import { canSave } from '../../git/snapshot';
import { ownAnchorPath } from '../../state/places';
import { digest } from '../../support/digest';
import { realDisk, signatureOf } from '../../support/disk';
import { isWithin, relativeTo } from '../../support/paths';
import { harmless } from '../../support/terminal';
import { shellQuote } from '../../support/text';
import type { Actor } from '../actor';
import type { Survey } from './survey';

export interface Stray {
  path: string;
  /** The commit or tree that holds it as it was. */
  source: string;
  /** What it was there; `unsaved` when it was too large to keep a copy of. */
  was: 'absent' | 'file' | 'submodule' | 'unsaved';
  /** Where the change is: in the working tree, in the branch's commits, or both. */
  isOnDisk: boolean;
  isInBranch: boolean;
}

/** More than this many are undone in rounds, so that the message stays readable. */
export const MOST_IN_COMMANDS = 100;

/** None of them destroys what git has no copy of, since a person may have had a hand in it. */
export function undoCommands({ checkout, caller }: Actor, strays: readonly Stray[], survey: Survey): string[] {
  const { root } = checkout;
  const { untracked, dirtySubmodules, paths } = survey.status;
  const isAtRoot = caller.cwd === root;
  const literal = strays.some(({ path }) => /[*?[\\]|^:/.test(path)) ? ' --literal-pathspecs' : '';
  const git = `git${isAtRoot ? '' : ` -C ${word(root)}`}${literal}`;
  const onDisk = (path: string) => word(isAtRoot ? path : `${root}/${path}`);
  const alone: string[] = [];
  const grouped = new Map<string, string[]>();
  const add = (command: string, operand: string) => grouped.set(command, [...(grouped.get(command) ?? []), operand]);

  const remove = ({ path }: Stray) => {
    if (!untracked.has(path) && !untracked.has(`${path}/`)) return add(`${git} rm -q -f`, word(path));
    if (canSave(root, path)) return add('rm', onDisk(path));
    const aside = ownAnchorPath(checkout, `aside-${digest(path + signatureOf(`${root}/${path}`))}`);
    return alone.push(`mv -- ${onDisk(path)} ${word(aside)}`);
  };
  const restore = ({ path, source, was }: Stray) => {
    const isDirty = dirtySubmodules.includes(path);
    if (isDirty) alone.push(`git -C ${onDisk(path)} stash push -q --include-untracked`);
    if (isDirty && !paths.includes(path)) return;
    // What a person had changed and not staged goes back as it was, unstaged.
    const staged = source === survey.reference ? ' --staged' : '';
    add(`${git} restore --source=${source.slice(0, 12)}${staged} --worktree`, word(path));
    if (was === 'submodule') add(`${git} submodule --quiet update --checkout`, word(path));
  };

  const round = strays.filter(({ was }) => was !== 'unsaved').slice(0, MOST_IN_COMMANDS);
  for (const stray of round) if (stray.isOnDisk && stray.was === 'absent') remove(stray);
  for (const stray of round) if (stray.isOnDisk && stray.was !== 'absent') restore(stray);
  const committed = round.flatMap(({ path, isInBranch }) => (isInBranch ? word(path) : []));
  return [
    ...alone,
    ...[...grouped].map(([command, operands]) => `${command} -- ${operands.join(' ')}`),
    ...(committed.length > 0 ? [takeOutOfBranch(git, survey.reference, committed)] : []),
  ];
}

/** Touches no file. The commit holds nothing else, and runs no hook, since a hook may be what put the change in. */
function takeOutOfBranch(git: string, reference: string, paths: readonly string[]): string {
  return [
    `${git} reset -q`,
    `${git} reset -q ${reference.slice(0, 12)} -- ${paths.join(' ')}`,
    `${git} -c core.hooksPath=/dev/null commit -qm 'Take out what the task may not change'`,
  ].join(' && ');
}

/** What a hold advises is open to every role, word for word. */
export function isAdvisedUndo(command: string, actor: Actor, strays: readonly Stray[], survey: Survey): boolean {
  const advised = undoCommands(actor, strays, survey);
  // A line counts only whole: a commit without hooks must not be had on its own.
  const marked = advised.reduce((text, line) => text.replaceAll(line, '\0'), command.replaceAll('\0', '?'));
  return marked
    .trim()
    .split(/\n| && |; /)
    .every((one) => one.trim() === '\0');
}

/** One shell word on one line, whatever characters the name has. */
function word(path: string): string {
  if (harmless(path) === path) return shellQuote(path);
  return `$'${[...Buffer.from(path)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}'`;
}

/** Whether an effect does nothing but put strays back as they were. */
export function undoesStrays(
  effect: FileEffect,
  all: readonly Effect[],
  strays: readonly Stray[],
  actor: Actor,
  survey: Survey,
): boolean {
  const { root } = actor.checkout;
  const target = relativeTo(root, effect.path);
  const reached = target ? strays.filter(({ path }) => isWithin(`/${target}`, `/${path}`)) : [];
  const [first] = reached;
  if (!target || !first) return false;
  const paths = new Set(reached.map(({ path }) => path));
  if (effect.kind === 'delete') return reached.every(({ was }) => was === 'absent') && holdsOnly(root, target, paths);
  const printsFromGit = all.every((one) => one.kind !== 'run' || /^git (show|cat-file) /.test(one.argv.join(' ')));
  if (effect.restores !== undefined || (effect.redirect && printsFromGit)) {
    return [...survey.changed].every((path) => paths.has(path) || !isWithin(`/${target}`, `/${path}`));
  }
  const original = effect.result && runGit(root, ['cat-file', '--filters', `${first.source}:${first.path}`]);
  return original?.status === 0 && original.stdout.toString() === effect.result?.();
}

function holdsOnly(root: string, path: string, allowed: ReadonlySet<string>): boolean {
  if (allowed.has(path)) return true;
  const absolute = `${root}/${path}`;
  return (
    realDisk.kind(absolute) === 'folder' &&
    realDisk.list(absolute).every((name) => holdsOnly(root, `${path}/${name}`, allowed))
  );
}
