import { couldWrite, effectsOfCall } from '../effects/tools/effects';
import type { Checkout } from '../git/layout';
import { tryGit } from '../git/run';
import { type Actor, conversationOf, isUnrestricted, remember } from '../guard/actor';
import { type CallerQuery, checkoutOf, withoutRights } from '../guard/actor-of';
import { gateAfter } from '../guard/gates';
import { identify } from '../guard/identity';
import { repositoriesOf } from '../guard/records';
import { assignBlame } from '../guard/watch/blame';
import { reviewBudget } from '../guard/watch/budget';
import { gistOf, noteOf } from '../guard/watch/call-note';
import { noteRelease } from '../guard/watch/holds';
import { reviewStash } from '../guard/watch/stash';
import { strayRefusal } from '../guard/watch/strays';
import { Survey } from '../guard/watch/survey';
import { holdIfTampered, tamperRefusal } from '../guard/watch/tamper';
import { describeNote } from '../guard/watch/unreported';
import { duringCall, watchBackground } from '../guard/watch/window';
import { worldOf } from '../guard/world';
import { type Answer, type Event, SILENT } from '../hosts/host';
import { pastBudget } from '../rules/budget';
import { closeCall, markDue, newestCallWithId, type OpenCall, openCalls, readCall, wasReading } from '../state/calls';
import { holdOf } from '../state/session';
import { endSkills } from '../state/skills';
import { statsOf } from '../support/disk';
import { alert, inform, refuse, warn } from './answers';

/** The client's own timing of a call leaves out the hooks around it. */
const SLACK_MS = 5000;

export function afterCall(event: Event<'after'>, query: CallerQuery): Answer {
  const { call, id } = event;
  const { caller, env } = query;
  if (call.kind === 'read' || call.kind === 'inert' || call.kind === 'spawn') return SILENT;
  const conversation = conversationOf(caller);
  for (const repository of repositoriesOf(caller, env)) {
    if (call.kind === 'skill' && event.failed) endSkills(repository, conversation, ({ skill }) => skill === call.skill);
    const exact = (event.isIdShared ? newestCallWithId : readCall)(repository, conversation, id);
    if (!exact && call.kind === 'shell' && wasReading(repository, conversation, id, call.command)) return SILENT;
    const note = exact ?? openCalls(repository, conversation).findLast(({ gist }) => gist === gistOf(call));
    if (!note) continue;
    const due = markDue(repository, conversation, note.id, note.identity.id);
    const answer = note.writes ? afterNotedCall(event, query, note, repository) : SILENT;
    closeCall(due);
    return answer;
  }
  // The hooks did not see this call begin.
  const effects = effectsOfCall(call, worldOf(caller.cwd, env));
  return couldWrite(effects) ? afterWrite(event, query, undefined) : SILENT;
}

function afterNotedCall(event: Event<'after'>, query: CallerQuery, note: OpenCall, repository: Checkout): Answer {
  const checkout = checkoutOf(note.identity, repository);
  const held = holdIfTampered(checkout, note);
  if (!held) return afterWrite(event, query, note);
  return refuse({ ...query, checkout, session: held, ...withoutRights(held) }, tamperRefusal(held), event.call, 'hold');
}

function afterWrite(event: Event<'after'>, query: CallerQuery, found: OpenCall | undefined): Answer {
  const actor = identify(query);
  if (!actor || isUnrestricted(actor) || actor.misplaced || actor.session.tampered?.length) return SILENT;
  const note = found ?? reconstructed(event, actor);
  const wasHeld = holdOf(actor.session) !== undefined;
  noteSteps(actor, note, event.failed);
  const stashNews = reviewStash(actor, note);
  const survey = new Survey(actor);
  assignBlame(actor, survey, duringCall(actor, note));
  if (note.background || event.isRunning) watchBackground(actor, note.startedAt);
  const { strays } = actor.session;
  const budget = reviewBudget(actor, survey, { mayWarn: !strays });
  if (strays) {
    const hold = strayRefusal(actor, survey);
    return refuse(actor, { ...hold, fact: [hold.fact, ...stashNews].join(' ') }, event.call, 'hold');
  }
  const { task, session } = actor;
  if (task && budget.grewPast) return refuse(actor, pastBudget(budget.grewPast, task), event.call, 'hold');
  if (task && session.overBudget) return inform([pastBudget(session.overBudget, task).fact]);

  if (wasHeld) noteRelease(actor);
  const gates = gateAfter(actor, note.edits);
  const news = wasHeld ? ['mault: the tree is right again, and the hold is lifted.'] : [];
  const warnings = [note.warnings ?? [], stashNews, budget.warning ?? [], warn(actor, gates.warning)].flat();
  if (!gates.refusal) return alert(actor, warnings, news);
  return refuse(actor, { ...gates.refusal, commands: [...news, ...warnings] }, event.call);
}

/** For a call whose start the hooks did not see, such as the one that made the session a managed one. */
function reconstructed({ call, id, durationMs }: Event<'after'>, actor: Actor): OpenCall {
  const effects = effectsOfCall(call, worldOf(actor.caller.cwd, actor.env, actor.checkout.root));
  const isFirstLook = actor.session.foreign === undefined && durationMs !== undefined;
  const note = noteOf(actor, call, effects);
  const edits = note.edits.map(({ file }) => ({ file, before: tryGit(actor.checkout.root, ['show', `HEAD:${file}`]) }));
  // The stash as it is now says nothing of how the call found it.
  return { ...note, id, edits, stash: undefined, startedAt: isFirstLook ? Date.now() - durationMs - SLACK_MS : 0 };
}

function noteSteps(actor: Actor, note: OpenCall, failed: boolean): void {
  const written = note.notes.filter((path) => (statsOf(path)?.ctimeMs ?? 0) >= note.startedAt);
  const steps = [
    ...(failed ? [] : note.steps),
    ...written.map((path) => describeNote(path.slice(path.lastIndexOf('.mault/')))),
  ];
  // A receipt later in the same command has already answered for them.
  const isAnswered = note.makesReceipt && (actor.session.settledAt ?? 0) > note.startedAt;
  if (steps.length === 0 || isAnswered) return;
  remember(actor, (session) => {
    session.steps = [...(session.steps ?? []), ...steps].slice(-50);
    // mault task merge notes its own merge, with the commit.
    const merges = failed ? [] : note.merges.filter(({ pull }) => pull !== undefined || !session.merges?.length);
    if (merges.length > 0) session.merges = [...(session.merges ?? []), ...merges];
  });
}
