import type { Action } from '../policy/actions';

/** What a tool call does, in one vocabulary for every tool and spelling. Rules judge these and nothing else. */
export type Effect =
  | FileEffect
  | ActionEffect
  | RunEffect
  | SpawnEffect
  | ToolEffect
  | BackgroundEffect
  | ReceiptEffect
  | OpaqueEffect
  | UnknowableEffect;

export interface FileEffect {
  kind: 'write' | 'delete' | 'read';
  /** Absolute, with links resolved. */
  path: string;
  /**
   * `file`: this entry. `folder`: only the folder itself, as with mkdir and rmdir.
   * `tree`: this and anything under it, as with rm -r, or a target known only to lie somewhere in it.
   */
  extent: 'file' | 'folder' | 'tree';
  /** For a write: nothing is at the path yet, or, for a tree, new files may appear in it. */
  creates?: boolean;
  /** For a write by a file tool or a patch: the whole text of the file afterwards, when that can be known. */
  result?: () => string | undefined;
  /** With a result: the file that it is made from, which goes away. */
  movedFrom?: string;
  /** For a write or a delete: what is there now is gone afterwards. */
  wipes?: boolean;
  /** For a read: no secret that the file held before the call gets out. */
  unseen?: boolean;
  /** The shell makes this write, not the program that it starts. */
  redirect?: boolean;
  /** For a redirect: the whole text of the file once the command has run, when the command spells it out. */
  printed?: () => string;
  /** The change puts back what git holds at this revision, as `git restore` does. */
  restores?: string;
  /** Git has found the change afterwards, so a program made it. */
  isPast?: boolean;
  /** For a tree: the only files in it that are changed; undefined when the disk cannot tell. Slow, so ask late. */
  touches?: () => string[] | undefined;
}

/** Something other than a file change that a role must be allowed to do. */
export interface ActionEffect {
  kind: 'action';
  action: Action;
  /** Completes "worker may not ...", such as "add the package left-pad". */
  what: string;
  /** The root of the checkout that it acts on, where there is one. */
  checkout?: string;
  /** The branch that it moves, deletes or switches to; `current` when that one is checked out there. */
  branch?: { name: string; current: boolean };
  /** The branch that it makes, unless one of that name exists. */
  makes?: string;
  /** It steps back rather than forward, so a held session may use it. */
  takesBack?: boolean;
  /** What it merges in or rebases onto. */
  source?: string;
  /** The pull request that it merges: a number, URL or branch, and the head commit that the call pins. */
  pull?: { selector?: string; repo?: string; head?: string; auto?: boolean };
  /** What it does to the stash, and the commits of the entries, older than the call, that it may take. */
  stash?: { verb: 'push' | 'pop' | 'apply' | 'drop'; entries: string[] };
  /** A safe way to the same end, for a role that may commit. */
  safer?: string;
  /** The one place that it changes, for an install or a worktree. */
  into?: Destination;
  /** The packages that it adds, removes or upgrades by name. */
  packages?: string[];
  /** It can lose nothing and touches nobody's work, so it needs no right. Protected branches are still kept. */
  losesNothing?: boolean;
  /** It runs in a linked worktree and reaches what all of them share: branches, stash, settings. */
  shared?: boolean;
}

export interface Destination {
  path: string;
  /** `environment`: a folder that exists to hold packages. `project`: one whose manifest changes. */
  is: 'environment' | 'project' | 'folder';
  /** For a project: the manifests and lockfiles that change; undefined when the disk cannot tell. */
  files?: () => string[] | undefined;
}

/** A program that is started. One for each, and for each wrapper around it. Policy rules on commands match these. */
export interface RunEffect {
  kind: 'run';
  /** The program's bare name, then its arguments after expansion; one that cannot be known is left as typed. */
  argv: string[];
  /** It is a wrapper (env, xargs, sh -c): the commands that it runs are listed too. */
  wrapper?: boolean;
  /** Some argument could not be known. */
  partial?: boolean;
  /** It only prints its usage. */
  help?: boolean;
}

interface SpawnEffect {
  kind: 'spawn';
  agent: string;
  /** It is given a name, which makes it a teammate where the client has teams. */
  isTeammate?: boolean;
}

/** The use of the tool itself, under each name that it goes by. */
interface ToolEffect {
  kind: 'tool';
  names: string[];
}

/** Something goes on running after the call has returned. */
interface BackgroundEffect {
  kind: 'background';
}

interface ReceiptEffect {
  kind: 'receipt';
  blocked: boolean;
}

/** It may change files that cannot be named beforehand. It runs, and git tells afterwards what it did. */
interface OpaqueEffect {
  kind: 'opaque';
  what: string;
}

/** Too dangerous to leave until afterwards. */
export interface UnknowableEffect {
  kind: 'unknowable';
  /**
   * `program`: $TOOL x. `script`: curl | sh, eval "$x". `target`: rm -rf "$DIR". `syntax`: it does not parse.
   * `input`: a shell or an interpreter that waits for what the agent will type into it.
   */
  reason: 'program' | 'script' | 'target' | 'syntax' | 'input';
  /** The words at fault, as typed, or the parser's complaint. */
  what: string;
}
