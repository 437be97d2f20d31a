// Where a person is at the window, the way to more is to ask them: the agent is told so, and they are shown what to type.
import type { Effect } from '../effects/effect';
import type { World } from '../effects/world';
import type { Assignment } from '../guard/actor';
import { contextsOf } from '../guard/contexts';
import { isSolo } from '../policy/policy';
import { Zone } from '../policy/zone';
import { judge } from '../rules/engine';
import { BLOCKED_RECEIPT, type Refusal } from '../rules/refusal';
import { relativeTo } from '../support/paths';

const MOST_PATHS = 10;
/** These need the receipt itself, whoever is there. */
const OWES_RECEIPT = /^(receipt|hold\.tamper|checkout\.)/;
const ASK = 'end your turn with a question to the person';

export function hasPerson({ caller, role }: Assignment): boolean {
  return caller.isAttended === true || isSolo(role);
}

/** The refusal of a call, with all that the call would need. */
export function withNeeds(refusal: Refusal, assignment: Assignment, effects: readonly Effect[], world: World): Refusal {
  if (!hasPerson(assignment)) return refusal;
  if (refusal.rule !== 'zone') return refusal;
  const contexts = contextsOf(assignment, world, effects);
  const paths = effects.slice(0, MOST_PATHS * 10).flatMap((effect) => {
    const isRefused = 'path' in effect && judge([effect], contexts)?.rule === 'zone';
    return (isRefused && relativeTo(assignment.checkout.root, effect.path, world.style)) || [];
  });
  return { ...refusal, needs: { zone: paths } };
}

/** The refusal as the agent should hear it, and what to show the person. */
export function forPerson(assignment: Assignment, refusal: Refusal): { refusal: Refusal; notice?: string } {
  if (!hasPerson(assignment)) return { refusal };
  const order = lineToType(assignment, refusal);
  const line = order && asTyped(assignment, order);
  const isKept = OWES_RECEIPT.test(refusal.rule) && !isSolo(assignment.role);
  const instead = isKept ? refusal.instead : asking(refusal.instead, line);
  const aim = order === '/mault:resume' ? 'to accept what changed' : 'to allow this';
  return { refusal: { ...refusal, instead }, notice: line && `mault: ${aim}, type ${line}` };
}

/** Advice with the person in place of the blocked receipt. */
export function asking(advice: string, line?: string): string {
  const ask = line ? `${ASK}, who can type ${line}` : ASK;
  const reworded = advice.replace(BLOCKED_RECEIPT, () => ask);
  return reworded === advice && line ? `${advice.replace(/\.$/, '')}. If it is needed, ${ask}` : reworded;
}

function lineToType({ role, task, session }: Assignment, { rule, needs }: Pick<Refusal, 'rule' | 'needs'>) {
  if (rule === 'hold.tamper') return '/mault:resume';
  const {
    zone = [],
    budget = {},
    packages,
  } = rule === 'hold.stray' ? { zone: Object.keys(session?.strays ?? {}) } : (needs ?? {});
  const isGrantable = task !== undefined && (role.zone || isSolo(role));
  // What a zone leaves out is granted whole.
  const cuts = (task?.zone ?? []).filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const globs = zone.map((path) => cuts.find((cut) => new Zone([cut]).has(path)) ?? path.replaceAll(',', '?'));
  const words = [
    ...(isGrantable ? [...new Set(globs)].slice(0, MOST_PATHS).map(asWord) : []),
    ...Object.entries(budget).map(([limit, count]) => `--${limit} ${count}`),
    ...(isGrantable && packages?.length ? ['--package', ...packages.slice(0, MOST_PATHS).map(asWord)] : []),
  ];
  if (words.length > 0 && task) return `/mault:allow ${words.join(' ')}`;
  return rule === 'hold.stray' ? '/mault:resume' : undefined;
}

/** In a client without our commands only a checkout's zone has a person to ask. */
export function asTyped({ caller }: Assignment, order: string): string {
  if (caller.hasOrders) return order;
  return `${order.replace('/mault:allow', 'mault zone --add').replace('/mault:', 'mault ')} in a terminal`;
}

function asWord(text: string): string {
  const word = text.replace(/^-|"/g, '?');
  return /[\s']/.test(word) ? `"${word}"` : word;
}
