import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import type * as Parsing from '../policy/parse';
import type { Policy } from '../policy/policy';
import type { Task } from '../policy/task';
import { digest } from '../support/digest';
import { loadBundle } from '../support/package';
import { ownAnchorPath, statePath, TASK_FILE } from './places';
import { parserStamp, readTyped } from './policy-file';
import { readSealed, writeSealed } from './sealed';
import { cached, hideFromGit, storedText, storeText } from './stored';

interface Origin {
  /** The task is a person's own, and not the queue's. */
  isPersons?: boolean;
}

type Voucher = Origin & { digest: string; at: number };

export function taskPath(checkout: Checkout): string {
  return `${checkout.root}/${TASK_FILE}`;
}

/** `keep: false` writes no cache. */
export function readTask(checkout: Checkout, policy: Policy, options?: { keep: boolean }): Task | undefined {
  const file = taskPath(checkout);
  const text = readTyped(file);
  if (text === undefined) return undefined;
  const roles = policy.roles.map(({ name }) => name);
  const parse = () => loadBundle<typeof Parsing>('parsing').parseTask({ file, text }, roles);
  return cached(
    statePath(checkout, 'cache', `task-${digest(checkout.root)}`),
    `${parserStamp()} ${roles} ${text}`,
    parse,
    options,
  );
}

/** The only way to change the task during an agent's call without it counting as tampering. */
export function writeTask(checkout: Checkout, task: Task, origin: Origin = {}): void {
  const text = storedText(task);
  hideFromGit(checkout.root);
  vouchFor(checkout, text, origin);
  storeText(taskPath(checkout), text);
}

export function removeTask(checkout: Checkout, origin: Origin = {}): void {
  vouchFor(checkout, '', origin);
  rmSync(taskPath(checkout), { force: true });
}

function vouchFor(checkout: Checkout, text: string, origin: Origin): void {
  writeSealed(ownAnchorPath(checkout, 'task.json'), { digest: digest(text), at: Date.now(), ...origin });
}

/** Whether mault itself gave the task file this content, no earlier than `since`. */
export function isVouchedFor(checkout: Checkout, contentDigest: string, since: number): boolean {
  const voucher = readSealed<Voucher>(ownAnchorPath(checkout, 'task.json'));
  return voucher?.digest === contentDigest && voucher.at >= since;
}

/** Of a task file that is gone: whether the queue has had no hand in it, as far back as `since`. */
export function wasPersonsTask(checkout: Checkout, since: number): boolean {
  const voucher = readSealed<Voucher>(ownAnchorPath(checkout, 'task.json'));
  return !voucher || voucher.isPersons === true || (voucher.digest === digest('') && voucher.at < since);
}
