import type { Effect } from '../../effects/effect';
import type { Usage } from '../../git/diff';
import { ignoredAmong } from '../../git/ignored';
import type { Draft } from '../../git/snapshot';
import type { Budget } from '../../policy/task';
import { budgetWarning, growsPast, isNear, isOver, wouldPassBudget } from '../../rules/budget';
import type { Refusal } from '../../rules/refusal';
import { relativeTo } from '../../support/paths';
import { listSome } from '../../support/text';
import { type Actor, logFor, remember } from '../actor';
import { Survey } from './survey';
import { ceilingAfter, ceilingWithDrafts, countUsage, linesTouchedBy } from './tally';

/** Refuses an edit whose result would pass the budget. One that adds nothing is never refused. */
export function judgeEditSize(actor: Actor, effects: readonly Effect[], taken?: Survey): Refusal | undefined {
  const { task, checkout, session } = actor;
  const drafts = task?.budget ? draftsOf(checkout.root, effects) : [];
  if (!task?.budget || drafts.every(({ content }) => content === undefined)) return undefined;
  const ceiling = ceilingWithDrafts(actor, drafts);
  if (ceiling && !isNear(ceiling, task.budget) && !session.overBudget) return undefined;
  const survey = taken ?? new Survey(actor);
  const before = countUsage(actor, survey);
  const most = { files: before.files + drafts.length, loc: before.loc + linesTouchedBy(actor, drafts) };
  // Only a path that has not changed yet is sure to be no half of a rename.
  if (!drafts.some(({ path }) => survey.changed.has(path)) && !isOver(most, task.budget)) return undefined;
  // While it is past one limit, nothing may grow.
  const limits: Budget = isOver(before, task.budget) ? before : task.budget;
  const pastLimits = (some: readonly Draft[]) => {
    const after = some.length > 0 ? countUsage(actor, survey, some) : before;
    return growsPast(before, after, limits) ? after : undefined;
  };
  const withIgnored = pastLimits(drafts);
  if (!withIgnored) return undefined;
  const asked = drafts.map(({ path }) => path);
  const ignored = ignoredAmong(checkout.root, asked);
  const counted = drafts.filter(({ path }) => !ignored.includes(path));
  const after = ignored.length > 0 ? pastLimits(counted) : withIgnored;
  const paths = counted.map(({ path }) => path);
  return after && wouldPassBudget(listSome(paths, 5), after, task);
}

/** The files as a call leaves them. None where it also takes back something whose size only git can tell. */
function draftsOf(root: string, effects: readonly Effect[]): Draft[] {
  const drafts = new Map<string, Draft>();
  for (const effect of effects) {
    if (effect.kind !== 'write' && effect.kind !== 'delete') continue;
    const path = relativeTo(root, effect.path);
    if (!path || path.startsWith('.mault/')) continue;
    if (effect.restores !== undefined || (effect.kind === 'delete' && effect.extent === 'tree')) return [];
    const content = effect.result?.();
    if (content !== undefined || effect.kind === 'delete') drafts.set(path, { path, content });
    else drafts.delete(path);
  }
  return [...drafts.values()];
}

interface BudgetNews {
  /** It has just gone past the budget, or further past it. */
  grewPast?: Usage;
  warning?: string;
}

/** Brings the record's hold up to date, and hands out the one warning when it falls due. */
export function reviewBudget(actor: Actor, survey: Survey, { mayWarn }: { mayWarn: boolean }): BudgetNews {
  const { task, session } = actor;
  const earlier = session.overBudget;
  const hold = (usage: Usage | undefined) => remember(actor, (record) => Object.assign(record, { overBudget: usage }));
  if (!task?.budget) {
    if (earlier) hold(undefined);
    return {};
  }
  const { budget } = task;
  const ceiling = earlier ? undefined : ceilingAfter(actor, survey);
  const isNews = session.warned ? isOver : isNear;
  if (ceiling && !isNews(ceiling, budget)) return {};

  const usage = countUsage(actor, survey);
  const isWarningDue = mayWarn && !session.warned && isNear(usage, budget) && claimWarning(actor);
  if (isOver(usage, budget)) {
    hold(usage);
    return { grewPast: !earlier || growsPast(earlier, usage, budget) ? usage : undefined };
  }
  if (earlier) hold(undefined);
  if (!isWarningDue) return {};
  const warning = budgetWarning(usage, task);
  logFor(actor, { kind: 'warning', rule: 'budget', message: warning });
  return { warning };
}

/** True for only one of the hooks that reach the threshold together. */
function claimWarning(actor: Actor): boolean {
  let isFirst = false;
  remember(actor, (session) => {
    isFirst = !session.warned;
    session.warned = true;
  });
  return isFirst;
}
