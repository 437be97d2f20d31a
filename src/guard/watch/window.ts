// Whether a change fell within the agent's call. A file's ctime, which no program can set, says so afterwards;
// so the check before a call needs no git run.

import { checkoutAt, operationUnderWay } from '../../git/layout';
import { headMovedAt } from '../../git/reflog';
import { isSolo } from '../../policy/policy';
import { dueCalls, grantedToOthers, type OpenCall, openCalls } from '../../state/calls';
import { policyPath } from '../../state/policy-file';
import { statsOf } from '../../support/disk';
import { isWithin, parentOf } from '../../support/paths';
import { type Actor, conversationOf, remember } from '../actor';
import type { Maker } from './path-state';
import type { Survey } from './survey';

export interface Window {
  /** Changes from this time on are the agent's; Infinity between calls. */
  since: number;
  /** The call rebases, merges or stashes. */
  integrates?: boolean;
  /** It has stopped half way through a merge or a rebase, and what that brings stands in the tree as changes. */
  isMidMerge?: boolean;
  /** The call runs a program that may have made commits. */
  mayCommit?: boolean;
  /** The files that the call changes, where those are known to be all. */
  only?: string[];
  /** It is the session's first look at the tree, and what it finds may be older than the session. */
  isFirstLook?: boolean;
  /** The notes of the calls whose check this makes up for. */
  due: string[];
}

/** Between calls nothing is the agent's, unless it has left a command running or a call has gone unchecked. */
export function betweenCalls({ checkout, session }: Actor): Window {
  const due = dueCalls(checkout, session.id);
  const since = Math.min(session.backgroundSince ?? Number.POSITIVE_INFINITY, ...due.map(({ startedAt }) => startedAt));
  return { since, due: due.map(({ path }) => path) };
}

/** The time of a call that has just ended, along with any before it that has gone unchecked. */
export function duringCall(actor: Actor, call: OpenCall): Window {
  const { since, due } = betweenCalls(actor);
  const isFirstLook = actor.session.foreign === undefined;
  return {
    due,
    since: Math.min(call.startedAt, since),
    integrates: call.integrates && !call.opaque,
    isMidMerge: call.integrates && isSolo(actor.role) && operationUnderWay(actor.checkout) !== undefined,
    // The commits of a call that also handed its task in were made under that task, and its receipt has judged them.
    mayCommit: call.opaque && call.startedAt > 0 && !isFirstLook && !(call.task && !actor.task),
    isFirstLook,
    only: since >= call.startedAt ? call.only : undefined,
  };
}

/** From now until it stops, changes between calls are the agent's too. Not in a checkout that people share. */
export function watchBackground(actor: Actor, since = Date.now()): void {
  if (actor.checkout.root === actor.checkout.main || actor.session.backgroundSince !== undefined) return;
  remember(actor, (session) => {
    session.backgroundSince ??= since;
  });
}

/** A program whose end the client has not told of is one that the agent has left running. */
export function watchUnended(actor: Actor): void {
  const { checkout, session, caller } = actor;
  const open = caller.leavesRunning ? openCalls(checkout, conversationOf(caller)) : [];
  const first = open.find(({ opaque, identity }) => opaque && identity.id === session.id);
  if (first) watchBackground(actor, first.startedAt);
}

export function makersIn(
  { since, only, isFirstLook, isMidMerge }: Window,
  actor: Actor,
  survey: Survey,
): (path: string) => Maker {
  const { checkout, session, caller } = actor;
  const { root } = checkout;
  const granted = grantedToOthers(checkout, session.id, since);
  const running = openCalls(checkout, conversationOf(caller)).filter(
    ({ writes, identity }) => writes && identity.id === session.id,
  );
  return (path) => {
    const absolute = `${root}/${path}`;
    // The policy has a stricter watch of its own.
    if (absolute === policyPath(checkout) || isMidMerge) return 'other';
    const changedAt = Math.max(changeTime(root, absolute), submoduleChangeTime(root, path, survey));
    if (changedAt < since) return running.some(({ startedAt }) => changedAt >= startedAt) ? 'running call' : 'other';
    if (granted.some((other) => isWithin(other, absolute))) return 'other';
    if (!only || only.some((named) => isWithin(named, absolute))) return 'agent';
    return isFirstLook || isDeletionBeside(only, absolute) ? 'other' : 'agent';
  };
}

/** When a path last changed: by its own ctime, that of the folder it was deleted from, or that of a folder it was moved with. */
function changeTime(root: string, absolute: string): number {
  let latest: number | undefined;
  for (let at = absolute; at.length >= root.length && parentOf(at) !== at; at = parentOf(at)) {
    const stats = statsOf(at);
    if (!stats) continue;
    const wasMoved = stats.ctimeMs > stats.mtimeMs && at !== root;
    if (latest === undefined || wasMoved) latest = Math.max(latest ?? 0, stats.ctimeMs);
  }
  return latest ?? 0;
}

/** When its commit or a file inside it last changed; 0 for what is no submodule. */
function submoduleChangeTime(root: string, path: string, survey: Survey): number {
  const submodule = survey.added.has(path) ? undefined : checkoutAt(`${root}/${path}`);
  if (!submodule) return 0;
  const movedAt = headMovedAt(submodule);
  return survey.inside(path).reduce((latest, inner) => Math.max(latest, changeTime(root, `${root}/${inner}`)), movedAt);
}

/** A deletion is dated by its folder, which the call's own files have stamped just as well. */
function isDeletionBeside(named: readonly string[], absolute: string): boolean {
  if (statsOf(absolute)) return false;
  let folder = parentOf(absolute);
  while (!statsOf(folder)) folder = parentOf(folder);
  return named.some((path) => isWithin(folder, path));
}
