import { baseBranch, forkPoint, objectExists } from '../../git/base';
import { ABSENT_MODE, differences, pathChanges } from '../../git/diff';
import { beforeOwnCommits, isAncestor } from '../../git/history';
import { currentBranch, operationUnderWay } from '../../git/layout';
import { refsStamp } from '../../git/refs';
import { emptyTree, snapshot } from '../../git/snapshot';
import { type Status, statusOf } from '../../git/status';
import { isSolo } from '../../policy/policy';
import { withoutLeftovers, withoutUntrackedLeftovers } from '../../state/leftovers';
import { sessionCachePath } from '../../state/sessions';
import { cached } from '../../state/stored';
import { signatureOf } from '../../support/disk';
import type { Actor } from '../actor';

interface Fork {
  reference: string;
  /** What the commits since the reference have changed, and whether each path is new. */
  committed: [path: string, isNew: boolean][];
}

/** How a checkout stands now against the commit that its work began from. Costs one git status; the rest is on demand. */
export class Survey {
  readonly status: Status;
  /** The merge base with the task's base; without a task that has a branch, HEAD. */
  readonly reference: string;
  /** Every path that may differ from the reference. */
  readonly changed: Set<string>;
  /** Those that the reference lacks. */
  readonly added: Set<string>;
  readonly takenAt = Date.now();
  private worked: Status | undefined;
  private branched: Set<string> | undefined;
  private snapshotted: string | undefined;
  private readonly compared = new Map<string, Map<string, string>>();

  constructor(private readonly actor: Actor) {
    this.status = withoutUntrackedLeftovers(actor.checkout, statusOf(actor.checkout.root));
    const { reference, committed } = forkOf(actor, this.status.head);
    this.reference = reference;
    const { paths, dirtySubmodules } = this.status;
    this.changed = new Set([...paths, ...dirtySubmodules, ...committed.map(([path]) => path)].map(withoutSlash));
    this.added = new Set(
      [...this.status.added, ...committed.flatMap(([path, isNew]) => (isNew ? path : []))].map(withoutSlash),
    );
  }

  /** The status, less all that is nobody's work. */
  get work(): Status {
    this.worked ??= withoutLeftovers(this.actor.checkout, this.status);
    return this.worked;
  }

  /** Whether the commits since the reference are a branch that is to be merged, and nobody else's. */
  get hasOwnBranch(): boolean {
    const { checkout, role, task, policy } = this.actor;
    if (!role.zone || !task || checkout.root === checkout.main || operationUnderWay(checkout)) return false;
    return (
      this.status.head !== undefined && currentBranch(checkout) !== (task.base ?? baseBranch(checkout.root, policy))
    );
  }

  /** The paths that those commits change. */
  get inBranch(): Set<string> {
    const changes = () => (this.hasOwnBranch ? pathChanges(this.actor.checkout.root, this.reference, 'HEAD') : []);
    this.branched ??= new Set(changes().map(({ path }) => path));
    return this.branched;
  }

  /** The working tree as a git tree. */
  get tree(): string {
    this.snapshotted ??= snapshot(this.actor.checkout, this.work);
    return this.snapshotted;
  }

  /** The uncommitted changes inside a submodule, by their paths from this checkout's root. None for any other path. */
  inside(path: string): string[] {
    if (!this.status.dirtySubmodules.includes(path)) return [];
    return statusOf(`${this.actor.checkout.root}/${path}`).paths.map((inner) => `${path}/${withoutSlash(inner)}`);
  }

  /** A tree that git has pruned since, or none, stands for the reference. */
  surviving(tree: string | undefined): string {
    return tree && objectExists(this.actor.checkout.root, tree) ? tree : this.reference;
  }

  /** The paths in which the reference has changed since it was `earlier`. */
  movedSince(earlier = this.reference): Set<string> {
    if (earlier === this.reference) return new Set();
    return new Set(differences(this.actor.checkout.root, this.surviving(earlier), this.reference).keys());
  }

  /** The paths that differ between an earlier tree and now, each with its mode back then. */
  since(earlier: string | undefined): Map<string, string> {
    const key = earlier || this.reference;
    const paths = this.compared.get(key) ?? differences(this.actor.checkout.root, this.surviving(earlier), this.tree);
    this.compared.set(key, paths);
    return paths;
  }
}

function withoutSlash(path: string): string {
  return path.replace(/\/$/, '');
}

/** Work on a task is counted from where its branch began; any other work, from HEAD. */
export function countsFromBase({ task, role }: Actor): boolean {
  if (isSolo(role)) return task?.budget !== undefined;
  return task !== undefined && Boolean(role.zone || task.zone || task.budget);
}

function forkOf(actor: Actor, head: string | undefined): Fork {
  const { checkout, session } = actor;
  if (head === undefined) return { reference: emptyTree(checkout.root), committed: [] };
  if (!countsFromBase(actor)) return { reference: head, committed: [] };
  return cached(sessionCachePath(checkout, session.id, 'fork'), `${head} ${branchStamp(actor)}`, () => {
    const reference = referenceOf(actor, head);
    const committed = [...differences(checkout.root, reference, head)];
    return { reference, committed: committed.map(([path, mode]) => [path, mode === ABSENT_MODE]) };
  });
}

function referenceOf({ checkout, task, policy, session, role }: Actor, head: string): string {
  // It moves between branches as it likes, and what they bring is not its work.
  if (isSolo(role)) return beforeOwnCommits(checkout.root, head, task?.base ?? session.startCommit ?? head);
  const base = task?.base ?? baseBranch(checkout.root, policy);
  const { remote } = policy.queue;
  const start = session.startCommit ?? head;
  if (base === undefined) return start;
  if (base !== currentBranch(checkout)) return forkPoint(checkout, head, base, remote) ?? start;
  // On the base itself commits must still not reset the count, and what a pull has brought is not part of it.
  const pulled = forkPoint(checkout, head, `refs/remotes/${remote}/${base}`, remote);
  return pulled !== undefined && isAncestor(checkout.root, start, pulled) ? pulled : start;
}

/** Changes with everything but the files and HEAD's commit that the reference depends on. */
export function branchStamp({ checkout, task, policy, session }: Actor): string {
  const bases = [task?.base ?? policy.base ?? policy.protectedBranches].flat();
  const refs = bases.flatMap((base) => [
    `refs/heads/${base}`,
    `refs/remotes/${policy.queue.remote}/${base}`,
    `refs/remotes/${base}`,
  ]);
  const merging = signatureOf(`${checkout.gitDir}/MERGE_HEAD`);
  return [task?.id, bases, session.startCommit, merging, refsStamp(checkout, refs)].join(' ');
}
