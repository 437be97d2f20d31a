// What becomes of the files that a receipt's checks have changed.
import { rmSync } from 'node:fs';
import { ABSENT_MODE } from '../../git/diff';
import { git } from '../../git/run';
import { canSave, PLACEHOLDER_MODE } from '../../git/snapshot';
import { type Actor, logFor, remember } from '../../guard/actor';
import { permitter } from '../../guard/rights';
import { excuse } from '../../guard/watch/blame';
import { Survey } from '../../guard/watch/survey';
import { writesCode } from '../../rules/scope';
import { POLICY_FILE } from '../../state/places';
import { listSome } from '../../support/text';

export interface Rewrites {
  /** Changes to the work itself, as by a formatter, which the checks have not passed on. */
  work: string[];
  warnings: string[];
  /** The working tree afterwards. */
  tree: string;
}

/** The rest are by-products, which the agent could do nothing about: in a worktree they are put back, elsewhere let be. */
export function settleRewrites(actor: Actor, before: Survey): Rewrites {
  const { checkout, session, role } = actor;
  const after = new Survey(actor);
  const moved = after.since(before.tree);
  const isPermitted = permitter(actor, after);
  // The agent has kept what the last run wrote, and this run has changed it again: a time stamp, or the like.
  const last = session.rewritten;
  const neverSettles = (path: string) => last?.paths.includes(path) && !before.since(last.tree).has(path);
  const isWork = (path: string) => (role.unrestricted || writesCode(role)) && isPermitted(path) && !neverSettles(path);
  const work = [...moved.keys()].filter(isWork);
  const byProducts = [...moved.keys()].filter((path) => !isWork(path));
  // People share the main checkout, so a change there may be theirs.
  const canPutBack = (path: string) =>
    checkout.root !== checkout.main && moved.get(path) !== PLACEHOLDER_MODE && canSave(checkout.root, path);
  putBack(checkout.root, before.tree, moved, byProducts.filter(canPutBack));
  const staying = byProducts.filter((path) => !canPutBack(path));
  const now = staying.length === byProducts.length ? after : new Survey(actor);
  if (staying.length > 0) excuse(actor, now, staying);
  const own = [...moved.keys()].filter(isPermitted);
  if (last || own.length > 0) {
    remember(actor, (record) =>
      Object.assign(record, { rewritten: own.length > 0 ? { tree: now.tree, paths: own } : undefined }),
    );
  }
  if (byProducts.length === 0) return { work, warnings: [], tree: now.tree };
  const fate =
    staying.length > 0
      ? 'That is left as it is'
      : `That is put back, and kept in the tree object ${after.tree.slice(0, 12)}`;
  const message = `the checks rewrote ${listSome(byProducts, 10)}, which is no part of this work. ${fate}. A person can list such files under generated in ${POLICY_FILE}.`;
  logFor(actor, { kind: 'warning', rule: 'receipt.changed', message });
  return { work, warnings: [`WARNING [receipt.changed] ${message}`], tree: now.tree };
}

function putBack(root: string, tree: string, modes: ReadonlyMap<string, string>, paths: readonly string[]): void {
  const isNew = (path: string) => modes.get(path) === ABSENT_MODE;
  for (const path of paths.filter(isNew)) rmSync(`${root}/${path}`, { force: true });
  const input = paths.filter((path) => !isNew(path)).join('\0');
  const flags = [`--source=${tree}`, '--worktree', '--pathspec-from-file=-', '--pathspec-file-nul'];
  if (input) git(root, ['--literal-pathspecs', 'restore', ...flags], { input });
}
