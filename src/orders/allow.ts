// More zone or budget for the session that a person is looking at, wherever its zone is kept.

import { demandFree } from '../flow/queue/grant';
import { openQueue } from '../flow/queue/open';
import { isLockfile } from '../git/diff';
import { fieldsOf, git } from '../git/run';
import { type Actor, logFor, remember } from '../guard/actor';
import { parseJson } from '../policy/faults';
import { isSolo } from '../policy/policy';
import type { Task } from '../policy/task';
import { describeWish, validWish, type Wish, widened } from '../policy/wish';
import { fixedPart, Zone } from '../policy/zone';
import { hasQueue } from '../state/places';
import { readTyped } from '../state/policy-file';
import { isHeldIn, isSameTask } from '../state/queue/claims';
import { isOut, type QueuedTask } from '../state/queue/record';
import { taskPath, writeTask } from '../state/task-file';
import { isProblem, Problem } from '../support/problem';

const MANIFEST =
  /(^|\/)(package\.json|pyproject\.toml|requirements[\w.-]*\.(txt|in)|Pipfile|Cargo\.toml|go\.mod|Gemfile|composer\.json|pubspec\.yaml|mix\.exs|[^/]+\.[cf]sproj)$/;

/** Gives what has happened, a line for each thing. */
export async function allow(actor: Actor, typed: Wish): Promise<string[]> {
  const { checkout, policy, role, task, session } = actor;
  if (!task) throw new Problem(`this ${role.name} session has no task to widen`, roleCure(actor));
  const named = typed.zone ?? [];
  const namesTheFiles = named.some((path) => MANIFEST.test(path) || isLockfile(path));
  const paths = [...named, ...(typed.packages && !namesTheFiles ? manifestsOf(actor, task) : [])];
  if (paths.length > 0 && !role.zone && !isSolo(role))
    throw new Problem(`what a ${role.name} writes is set by its role`, roleCure(actor));
  const wish = validWish({ ...typed, zone: paths.length > 0 ? paths : undefined }, policy);
  const tasks = hasQueue(checkout, policy) ? await openQueue(checkout, policy).list() : [];
  const queued = tasks.find((one) => isSameTask(task, one));
  const said = [`Granted: ${describeWish(wish)}`];
  if (queued && (task.branch !== undefined || isHeldIn(checkout, policy, queued))) {
    await openQueue(checkout, policy).grant(queued.id, wish);
    said.push(...(await takeUpAgain(actor)));
  } else {
    const bounds = widened(task, wish);
    demandFree(tasks.filter(isOut), { id: '', zone: bounds.zone ?? [] }, wish);
    if (session.room) remember(actor, (record) => Object.assign(record, { room: { ...record.room, ...bounds } }));
    else writeTask(checkout, { ...asTyped(actor), ...bounds }, { isPersons: true });
    logFor(actor, { kind: 'task', message: `granted by a person: ${describeWish(wish)}` });
  }
  if (wish.budget) remember(actor, (record) => Object.assign(record, { warned: undefined }));
  return said;
}

function roleCure({ role }: Actor): string {
  if (role.zone) return 'Let it take one first: mault task claim';
  return isSolo(role) ? 'Set a zone with /mault:zone.' : `Change the role ${role.name} in .mault/policy.yaml.`;
}

/** With the keys of a team's own. */
function asTyped({ checkout }: Actor): Task {
  return parseJson(readTyped(taskPath(checkout)) ?? '', taskPath(checkout)).value as Task;
}

/** A blocked receipt has escalated the task; the person's answer puts it back in the same hands. */
export async function takeUpAgain({ checkout, policy, task, session, role }: Actor): Promise<string[]> {
  if (task?.id === undefined || task.branch === undefined || !hasQueue(checkout, policy)) return [];
  const queued: QueuedTask = await openQueue(checkout, policy).show(task.id);
  if (queued.state !== 'escalated' || !isSameTask(task, queued)) return [];
  await openQueue(checkout, policy).reopen(task.id);
  try {
    const claimed = await openQueue(checkout, policy, { session: session.id, role: role.name }).claim(task.id);
    if (claimed) return [`Task ${task.id} is no longer escalated, and is this session's again.`, ...claimed.notes];
    return [`Task ${task.id} is back in the queue, and must wait. See why: mault task show ${task.id}`];
  } catch (error) {
    if (!isProblem(error)) throw error;
    return [`Task ${task.id} is back in the queue, but ${error.message}. ${error.cure}`];
  }
}

/** Those nearest to the zone, with the lockfiles beside and above them. */
function manifestsOf({ checkout }: Actor, task: Task): string[] {
  const starts = (task.zone ?? []).filter((glob) => !glob.startsWith('!')).map((glob) => `${fixedPart(glob)}/`);
  const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/') + 1);
  const files = fieldsOf(git(checkout.root, ['ls-files', '-z']));
  const manifests = files.filter((path) => MANIFEST.test(path));
  const nearest = starts.flatMap((start) => {
    const above = manifests.filter((path) => start.startsWith(folderOf(path)));
    const depth = Math.max(...above.map((path) => folderOf(path).length));
    return above.filter((path) => folderOf(path).length === depth);
  });
  const chosen = nearest.length > 0 ? nearest : manifests.filter((path) => new Zone(task.zone ?? []).has(path));
  if (chosen.length === 0)
    throw new Problem(
      'no manifest of packages lies in or above the zone',
      'Name it and its lockfile: /mault:allow PATH...',
    );
  const locks = files.filter((path) => isLockfile(path) && chosen.some((one) => one.startsWith(folderOf(path))));
  // npm writes one unasked.
  const unlocked = locks.length === 0 ? chosen.filter((path) => path.endsWith('package.json')) : [];
  return [...new Set([...chosen, ...locks, ...unlocked.map((path) => `${folderOf(path)}package-lock.json`)])];
}
