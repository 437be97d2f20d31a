import type * as Queue from '../flow/queue/for-hooks';
import { type Actor, isUnrestricted } from '../guard/actor';
import type { CallerQuery } from '../guard/actor-of';
import { briefing } from '../guard/briefing';
import { describeLayers } from '../guard/gates';
import { identify } from '../guard/identity';
import { findRecord } from '../guard/records';
import { assignBlame } from '../guard/watch/blame';
import { reviewBudget } from '../guard/watch/budget';
import { strayRefusal } from '../guard/watch/strays';
import { Survey } from '../guard/watch/survey';
import { countUsage } from '../guard/watch/tally';
import { tamperRefusal } from '../guard/watch/tamper';
import { beginTurn } from '../guard/watch/unreported';
import { type Answer, type Event, SILENT } from '../hosts/host';
import { pastBudget } from '../rules/budget';
import { formatRefusal, type Refusal } from '../rules/refusal';
import { writesCode } from '../rules/scope';
import { hasQueue } from '../state/places';
import { loadBundle } from '../support/package';
import { isProblem } from '../support/problem';
import { inform } from './answers';

const MOST_QUEUE_LINES = 14;

export async function onSessionStart({ isFresh }: Event<'start'>, query: CallerQuery): Promise<Answer> {
  const isResumed = findRecord(query.caller, query.env) !== undefined;
  const actor = identify(query);
  if (!actor) return SILENT;
  const barred = actor.session.tampered?.length ? tamperRefusal(actor.session) : actor.misplaced;
  if (barred)
    return inform([
      `mault: you are the ${actor.role.name}, but every call other than reading will be refused.`,
      formatRefusal(barred),
    ]);
  if (isUnrestricted(actor)) return inform([briefing(actor, { urgent: [], extra: [] })]);

  const survey = new Survey(actor);
  assignBlame(actor, survey);
  reviewBudget(actor, survey, { mayWarn: false });
  // A new client owes nothing for what an earlier one left; one that is resumed or cleared still does.
  if (isFresh && !isResumed) beginTurn(actor, () => survey.tree);
  const usage = actor.task?.budget && countUsage(actor, survey);
  const hold = holdRefusal(actor, survey);
  const urgent = [
    ...(await queueNews(actor)).slice(0, MOST_QUEUE_LINES),
    ...(hold ? formatRefusal(hold).split('\n') : []),
  ];
  return inform([
    briefing(actor, { urgent, usage, extra: writesCode(actor.role) ? orItsFault(() => describeLayers(actor)) : [] }),
  ]);
}

/** A subagent with a role or a worktree of its own hears of it as a session does. */
export function onSubagentStart(query: CallerQuery): Answer {
  const actor = identify(query);
  if (!actor || actor.session.tampered?.length || isUnrestricted(actor)) return SILENT;
  return inform([briefing(actor, { urgent: [], extra: [] })]);
}

function holdRefusal(actor: Actor, survey: Survey): Refusal | undefined {
  const { session, task } = actor;
  if (session.strays) return strayRefusal(actor, survey);
  return task && session.overBudget && pastBudget(session.overBudget, task);
}

async function queueNews({ checkout, policy, role, task }: Actor): Promise<string[]> {
  if (!role.zone || !hasQueue(checkout, policy)) return [];
  try {
    const { problems, sentBack } = await loadBundle<typeof Queue>('queue').queueNews(checkout, policy, task);
    return [...problems, ...sentBack].flatMap((text) => text.split('\n'));
  } catch (error) {
    return [`The queue could not be checked: ${faultOf(error)}`];
  }
}

/** The briefing is worth having even when a part of it cannot be had. */
function orItsFault(lines: () => string[]): string[] {
  try {
    return lines();
  } catch (error) {
    return [`Edits will be refused: ${faultOf(error)}`];
  }
}

function faultOf(error: unknown): string {
  if (isProblem(error)) return `${error.message}. ${error.cure}`;
  throw error;
}
