import type { ActionEffect, Effect, FileEffect } from '../../effects/effect';
import { describeCall, type ToolCall } from '../../effects/tools/call';
import { couldWrite } from '../../effects/tools/effects';
import { type Checkout, currentBranch } from '../../git/layout';
import { stashEntries } from '../../git/stash';
import type { Action } from '../../policy/actions';
import type { CallNote } from '../../state/calls';
import { readTyped } from '../../state/policy-file';
import { policyDigest } from '../../state/policy-trust';
import { identityOf } from '../../state/session';
import { taskPath } from '../../state/task-file';
import { digest } from '../../support/digest';
import { relativeTo } from '../../support/paths';
import type { Actor } from '../actor';
import { editsToWatch } from '../gates';

export const STEPS = {
  'issue.create': 'creating tasks',
  'task.add': 'creating tasks',
  'pr.merge': 'a merge',
  'task.merge': 'a merge',
  'task.reject': 'sending work back',
} as const satisfies Partial<Record<Action, string>>;

const INTEGRATING: readonly Action[] = ['git.integrate', 'git.fast-forward', 'git.stash'];
const MOST_NAMED = 200;
const GIST_LENGTH = 200;

/** What the check after a call needs to know of it. */
export function noteOf(actor: Actor, call: ToolCall, effects: readonly Effect[]): CallNote {
  const { session, checkout, caller } = actor;
  const actions = effects.filter((effect) => effect.kind === 'action');
  const steps: Partial<Record<Action, string>> = STEPS;
  return {
    identity: identityOf(session),
    agent: caller.agent,
    gist: gistOf(call),
    task: readTyped(taskPath(checkout)) ?? '',
    policy: policyDigest(checkout),
    writes: couldWrite(effects),
    opaque: effects.some(({ kind }) => kind === 'opaque'),
    integrates: actions.some(({ action }) => INTEGRATING.includes(action)),
    stash: stashNote(checkout, actions),
    background:
      (call.kind === 'shell' && call.background === true) || effects.some((effect) => effect.kind === 'background'),
    runsMault: effects.some((effect) => effect.kind === 'run' && effect.argv[0] === 'mault'),
    makesReceipt: effects.some(({ kind }) => kind === 'receipt'),
    only: namesAllItChanges(effects) ? namedPaths(effects) : undefined,
    steps: actions.flatMap(({ action }) => steps[action] ?? []),
    notes: notesAmong(effects, actor),
    merges: actions.flatMap(({ action, pull }) =>
      steps[action] === STEPS['pr.merge'] ? { pull: pull && (pull.selector ?? ''), repo: pull?.repo } : [],
    ),
    edits: editsToWatch(actor, effects),
  };
}

function stashNote(checkout: Checkout, actions: readonly ActionEffect[]): CallNote['stash'] {
  const verbs = actions.flatMap(({ stash }) => stash?.verb ?? []);
  const [pushes, removes] = [verbs.includes('push'), verbs.includes('pop') || verbs.includes('drop')];
  if (!pushes && !removes) return undefined;
  return { pushes, removes, branch: currentBranch(checkout), before: stashEntries(checkout.root) };
}

export function gistOf(call: ToolCall): string {
  return digest((describeCall(call) ?? call.tool).slice(0, GIST_LENGTH));
}

function isNamed(effect: Effect): effect is FileEffect {
  return (effect.kind === 'write' || effect.kind === 'delete') && effect.extent !== 'folder';
}

function namesAllItChanges(effects: readonly Effect[]): boolean {
  const rest = effects.filter((effect) => !isNamed(effect));
  return !couldWrite(rest) && effects.length - rest.length <= MOST_NAMED;
}

export function namedPaths(effects: readonly Effect[]): string[] {
  return effects
    .filter(isNamed)
    .slice(0, MOST_NAMED)
    .map(({ path }) => path);
}

function notesAmong(effects: readonly Effect[], { checkout }: Actor): string[] {
  const written = namedPaths(effects.filter(({ kind }) => kind === 'write'));
  return written.filter((path) =>
    (relativeTo(checkout.root, path) ?? relativeTo(checkout.main, path))?.startsWith('.mault/'),
  );
}
