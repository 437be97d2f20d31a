import type { Usage } from '../git/diff';
import { isSolo, may, type Role } from '../policy/policy';
import { nameOfTask, type Task } from '../policy/task';
import { describeUsage } from '../rules/budget';
import { blockedReceipt } from '../rules/refusal';
import { describeScope } from '../rules/scope';
import { harmless } from '../support/terminal';
import { listSome, shorten } from '../support/text';
import { SessionWalls } from '../walls/session';
import { type Actor, checksFor, rolesOf } from './actor';

const MAX_LINES = 39;
const MAX_LINE = 700;

export interface News {
  /** What the agent must hear before anything else. */
  urgent: string[];
  usage?: Usage;
  /** Further lines, left out first when there are too many. */
  extra: string[];
}

const WALLS =
  'Commands run inside walls: any write but to your part of the checkout, the temp folder and package caches fails with "Read-only file system".';

/** What an agent is told when its session starts, and again once its context has been compacted. */
export function briefing(actor: Actor, { urgent, usage, extra }: News): string {
  const { role, task, checkout } = actor;
  const main = isSolo(role)
    ? soloLines(actor, usage)
    : [
        `mault: you are the ${role.name}, who ${role.about}. Hooks enforce what follows, whichever tool you use.`,
        ...(role.unrestricted ? [] : [`Checkout: ${checkout.root}`]),
        ...(SessionWalls.of(actor.env)?.areRaised() ? [WALLS] : []),
        ...(task ? taskLines(task, usage) : []),
        ...rolesOf(actor).flatMap((one) => rightsLines(one, task)),
        ...finishLines(actor),
      ];
  const lines = [...urgent.slice(0, MAX_LINES - main.length), ...main, ...extra];
  return lines
    .slice(0, MAX_LINES)
    .map((line) => harmless(shorten(line, MAX_LINE)))
    .join('\n');
}

function soloLines({ role, task }: Actor, usage: Usage | undefined): string[] {
  const used = describeUsage(usage ?? { files: 0, loc: 0 }, task?.budget ?? {});
  return [
    `mault: the person has given this session the role ${role.name}, and ${describeScope(role, task)}.`,
    'Hooks refuse a change to any other file, whichever tool you use. The temp folder and git-ignored files are free to use.',
    used ? `Budget: ${used} used. Added and removed lines both count, committed or not.` : [],
    'Otherwise work as usual. When you need more, ask the person; do not look for another way to the same effect.',
  ].flat();
}

function taskLines(task: Task, usage: Usage | undefined): string[] {
  const { title, budget = {}, base, branch } = task;
  const used = describeUsage(usage ?? { files: 0, loc: 0 }, budget);
  return [
    task.id !== undefined || title ? `Task: ${[task.id, title].filter(Boolean).join(', ')}` : [],
    base || branch ? `Branch: ${branch ?? 'your own'}${base ? `, from ${base}` : ''}` : [],
    used ? `Budget: ${used} used. Added and removed lines both count, committed or not.` : [],
  ].flat();
}

function rightsLines(role: Role, task: Task | undefined): string[] {
  if (role.unrestricted) return [];
  const actions = role.can.filter((action) => !action.startsWith('file.'));
  const lacking = (['file.create', 'file.edit', 'file.delete'] as const).filter((action) => !may(role, action));
  return [
    `Zone: ${describeScope(role, task)}. The temp folder is free to use${may(role, 'file.ignored') ? ', as are git-ignored files' : ''}.`,
    `Besides reading, you may: ${actions.join(', ') || 'nothing else'}.${lacking.length > 0 ? ` You may not: ${lacking.join(', ')}.` : ''}`,
    role.delegates.length > 0 ? `Hand work to subagents in these roles: ${role.delegates.join(', ')}.` : [],
    role.zone && !task && may(role, 'task.claim') ? 'Begin with: mault task claim' : [],
  ].flat();
}

function finishLines(actor: Actor): string[] {
  const { role, task, isHelper } = actor;
  if (role.unrestricted) return [];
  const refusals = 'A refusal names what to do instead. Do that; do not look for another way to the same effect.';
  if (!role.receipt || isHelper) return [refusals];
  const checks = checksFor(actor);
  const submits = may(role, 'task.submit') && task?.branch !== undefined;
  return [
    refusals,
    `To finish${submits ? ', commit, then' : ''}: mault receipt --summary "what you did"${checks.length > 0 ? ` (it runs ${listSome(checks, 5)})` : ''}`,
    submits ? `Then hand ${nameOfTask(task)} in: mault task submit` : [],
    `If you cannot finish: ${blockedReceipt('what you need')}`,
  ].flat();
}
