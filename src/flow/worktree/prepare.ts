// The one way in which a worktree becomes a working copy of the project: a slot, a merge's, a review's or a tester's.
import { rmSync } from 'node:fs';
import { isLockfile } from '../../git/diff';
import type { Checkout } from '../../git/layout';
import { git } from '../../git/run';
import { gitToEnd } from '../../git/run-to-end';
import { type Status, statusOf } from '../../git/status';
import { isFilled, otherRoots } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { contentsOf, withoutLeftovers } from '../../state/leftovers';
import { POLICY_FILE } from '../../state/places';
import { DUE, readSetup, writeSetup } from '../../state/slot-setup';
import { Problem } from '../../support/problem';
import { listSome } from '../../support/text';
import { runConfined } from '../checks/command';
import { slotEnvironment } from './environment';
import { lendFilterKeys } from './filter-keys';
import { copyIncluded, listedFiles } from './included';
import { flagsToLeave, showLeftovers, writeAgain } from './leftovers';
import { relinkPackages } from './linked-packages';
import { setupKey } from './setup-inputs';
import { showZone } from './sparse';
import { syncSubmodules } from './submodules';
import { noteUntracked, removeUntracked } from './sweep';

const SETUP_SECONDS = 3600;

/** Detaches the worktree at `commit`. Unless it is disposable, git refuses if that would lose a change. */
export async function moveWorktree(checkout: Checkout, commit: string, { isDisposable = false } = {}): Promise<void> {
  const isForced = isDisposable || !isFilled(checkout);
  // Left by a git that was killed.
  if (isForced) rmSync(`${checkout.gitDir}/index.lock`, { force: true });
  lendFilterKeys(checkout);
  const flags = isForced ? ['--force'] : flagsToLeave(checkout, commit);
  await gitToEnd(checkout.root, ['checkout', '--quiet', '--detach', ...flags, commit], { hooks: !isDisposable });
}

interface Preparation {
  policy: Policy;
  /** What must be present under a sparse checkout. */
  zone?: readonly string[];
  /** It has just been moved with no work in it, so whatever git lists is nobody's. */
  isUntouched: boolean;
  /** It is mault's own: nothing in it is anybody's work. */
  isDisposable?: boolean;
  skipsSetup?: boolean;
  say(text: string): void;
}

/** Adds what a checkout lacks. Throws a Problem when a submodule or the set-up command fails. */
export async function prepareWorktree(checkout: Checkout, preparation: Preparation): Promise<void> {
  const { policy, zone = [], isUntouched, isDisposable, skipsSetup, say } = preparation;
  const { root } = checkout;
  showLeftovers(checkout);
  const work = new Set(isUntouched ? [] : withoutLeftovers(checkout, statusOf(root)).paths);
  showZone(checkout, zone);
  if (isUntouched) await syncSubmodules(root, { others: otherRoots(checkout), isDisposable, say });
  const { included, notIgnored } = listedFiles(checkout);
  if (notIgnored.length > 0)
    say(`Not copied from .worktreeinclude, since git does not ignore them: ${listSome(notIgnored, 3)}`);
  const command = skipsSetup ? undefined : policy.worktrees.setup;
  const isCurrent = () => readSetup(checkout)?.key === setupKey(checkout, policy, included) && writeAgain(checkout);
  const isDue = command !== undefined && !isCurrent();
  if (isDue && isDisposable) removeUntracked(checkout);
  copyIncluded(checkout, included);
  if (isDue) writeSetup(checkout, { key: DUE });
  try {
    if (isDue) await runSetup(checkout, command, preparation);
    relinkPackages(checkout);
  } finally {
    const made = noteLeftovers(checkout, work).filter((path) => !included.includes(path));
    if (isDue && made.length > 0) say(`The set-up command left changes that git does not ignore: ${listSome(made, 3)}`);
  }
  if (!isDue) return;
  if (isDisposable) noteUntracked(checkout);
  writeSetup(checkout, { key: setupKey(checkout, policy, included) });
}

/** Whether the set-up command ran here for other packages than the worktree now has. */
export function isSetupStale(checkout: Checkout, policy: Policy): boolean {
  const key = policy.worktrees.setup && readSetup(checkout)?.key;
  return Boolean(key) && key !== setupKey(checkout, policy, listedFiles(checkout).included);
}

async function runSetup(checkout: Checkout, command: string, { policy, say }: Preparation): Promise<void> {
  say(`Setting up ${checkout.root}: ${command}`);
  const env = { ...slotEnvironment(checkout), MAULT_ROOT: checkout.main };
  const { exitCode, output } = await runConfined(command, checkout, policy, { timeoutSeconds: SETUP_SECONDS, env });
  if (exitCode === 0) return;
  const outcome = exitCode === null ? 'did not end within an hour' : `failed with exit code ${exitCode}`;
  const cure = `Correct worktrees.setup in ${POLICY_FILE}, or what it needs, then try again.`;
  throw new Problem(`the set-up command "${command}" ${outcome}\n${output}`.trimEnd(), cure);
}

/** All that git lists beyond `work`. A lockfile is put back instead: its packages are installed, and tasks do change it. */
function noteLeftovers(checkout: Checkout, work: ReadonlySet<string>): string[] {
  const { root } = checkout;
  const status = statusOf(root);
  const made = status.paths.filter((path) => !work.has(path));
  const tracked = made.filter((path) => !status.untracked.has(path));
  const kept = tracked.filter((path) => status.unstaged.has(path) && !isLockfile(path));
  const contents = contentsOf(root, kept, { keep: true });
  putBack(
    root,
    status,
    tracked.filter((path) => !contents.has(path)),
  );
  const changed = [...contents].filter(([path, content]) => content !== status.unstaged.get(path));
  const left = made.filter((path) => status.untracked.has(path));
  writeSetup(checkout, { left, changed: Object.fromEntries(changed) });
  return [...left, ...changed.map(([path]) => path)];
}

function putBack(root: string, { head = 'HEAD' }: Status, paths: readonly string[]): void {
  if (paths.length === 0) return;
  const flags = [`--source=${head}`, '--staged', '--worktree', '--pathspec-from-file=-', '--pathspec-file-nul'];
  git(root, ['--literal-pathspecs', 'restore', '--no-recurse-submodules', ...flags], { input: paths.join('\0') });
}
