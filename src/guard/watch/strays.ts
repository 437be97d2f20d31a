// What to say of stray changes.
import { ABSENT_MODE } from '../../git/diff';
import { PLACEHOLDER_MODE } from '../../git/snapshot';
import { blockedReceipt, type Refusal } from '../../rules/refusal';
import { describeScope } from '../../rules/scope';
import { POLICY_FILE } from '../../state/places';
import { readSetup } from '../../state/slot-setup';
import { listSome } from '../../support/text';
import type { Actor } from '../actor';
import { REFERENCE } from './path-state';
import type { Survey } from './survey';
import { MOST_IN_COMMANDS, type Stray, undoCommands } from './undo';

export function straysOf({ checkout, session: { strays = {} } }: Actor, survey: Survey): Stray[] {
  const left = new Set(readSetup(checkout)?.left);
  const sources = new Map([...new Set(Object.values(strays))].map((tree) => [tree, survey.surviving(tree)]));
  return Object.entries(strays).map(([path, tree]) => ({
    path,
    source: sources.get(tree) ?? survey.reference,
    was: kindOf(survey.since(tree).get(path), tree),
    isOnDisk: survey.since(tree).has(path) && !(left.has(path) && survey.inBranch.has(path)),
    isInBranch: survey.inBranch.has(path),
  }));
}

function kindOf(mode: string | undefined, tree: string): Stray['was'] {
  if (mode === ABSENT_MODE) return 'absent';
  if (mode !== PLACEHOLDER_MODE) return 'file';
  // A snapshot's placeholder borrows the mode of a submodule.
  return tree === REFERENCE ? 'submodule' : 'unsaved';
}

export function strayRefusal(actor: Actor, survey: Survey): Refusal {
  const { role, task, checkout, session, alsoBoundBy } = actor;
  const strays = straysOf(actor, survey);
  const paths = strays.map(({ path }) => path);
  const unsaved = strays.flatMap(({ path, was }) => (was === 'unsaved' ? path : []));
  const commands = undoCommands(actor, strays, survey);
  const fact = [
    `${role.name} changed what it may not: ${listSome(paths, 20)} (${describeScope(alsoBoundBy.at(-1) ?? role, task)}).`,
    'The session is held until that is undone.',
    `The files as they are now are kept in the tree object ${survey.tree.slice(0, 12)}.`,
  ];
  const instead = [
    commands.length > 0 ? 'undo it with the commands below.' : 'tell a person.',
    strays.length > MOST_IN_COMMANDS && `These undo the first ${MOST_IN_COMMANDS}; the rest follow.`,
    unsaved.length > 0 &&
      `There is no copy of ${listSome(unsaved, 3)} as it was, so a person must accept it with "mault resume ${session.parent ?? session.id}".`,
    checkout.root === checkout.main && 'If a person has unsaved or uncommitted edits in them, ask first.',
    survey.hasOwnBranch &&
      `If a tool of the project makes this change each time, undo it again after your last commit; a person can list the file under generated in ${POLICY_FILE}.`,
    `If the change is needed: ${blockedReceipt(`needs ${listSome(paths, 3)}`)}`,
  ];
  return { rule: 'hold.stray', fact: fact.join(' '), instead: instead.filter(Boolean).join(' '), commands };
}
