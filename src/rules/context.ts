import type { Effect } from '../effects/effect';
import type { World } from '../effects/world';
import type { Policy, Role } from '../policy/policy';
import type { Task } from '../policy/task';
import { relativeTo } from '../support/paths';
import type { Refusal } from './refusal';

/** Everything that a rule may know. What needs the machine comes as a function, so rules do no I/O themselves. */
export interface Context {
  role: Role;
  task: Task | undefined;
  policy: Policy;
  /** The root of the actor's own checkout, and of the repository's main one. */
  root: string;
  main: string;
  /** Where git keeps the index of the actor's checkout. */
  gitDir: string;
  pluginRoot: string;
  /** The actor is a subagent whose role comes from its own name. */
  isRoleOfSubagent: boolean;
  world: World;
  /** For a path in the actor's own checkout, relative to its root. */
  isIgnored(path: string): boolean;
  /** Whether git has the file at this real path. */
  isTracked(path: string): boolean;
  /** Left out where no client is known. */
  clientHabits?(): ClientHabits;
  /** A repository or a detached worktree that the session itself has made, as a place to try things. */
  isThrowaway(checkout: string): boolean;
  /** The call starts a program that cannot be seen into. */
  runsProgram: boolean;
  /** Newest first. `isOwn`: this session, or one before it on the task, made the entry. */
  stash(): { commit: string; message: string; isOwn: boolean; isOfBranch: boolean }[];
  /** A stash of this session's holds someone else's edits. */
  hasParkedWork: boolean;
  /** The text of a file that a person may have typed, in any encoding. */
  typedText(path: string): string | undefined;
}

/** What the client's own settings say. */
export interface ClientHabits {
  /** The folders to which its plans and its memory have been moved. */
  plans?: string;
  memory?: string;
  /** A teammate gets a client of its own, in another pane, which no role binds. */
  teammatesRunApart: boolean;
}

export type Rule = (effect: Effect, context: Context) => Refusal | undefined;

/** The short form of a path, for messages. */
export function display(path: string, { root, world }: Context): string {
  const inRoot = relativeTo(root, path, world.style);
  if (inRoot !== undefined) return inRoot || '.';
  const inHome = relativeTo(world.home, path, world.style);
  return inHome === undefined ? path : `~/${inHome}`;
}
