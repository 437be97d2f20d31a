import type { Place } from '../support/disk';

/** All that working out effects may ask of the machine. Handed in, so that this folder does no I/O of its own. */
export interface World extends Place {
  /** Where the call starts. */
  cwd: string;
  home: string;
  temp: string;
  /** The environment that the agent's shell inherits. */
  env: Readonly<Record<string, string | undefined>>;
  git: GitFacts;
  /** The programs that the policy names as running the command that they are given. */
  runners?: readonly string[];
  /** The shell that runs the command, where that is not the person's own; `any` when the agent may choose. */
  shell?: 'bash' | 'any';
  /** The agent can type into a running command, and no hook hears of it. */
  takesTyping?: boolean;
}

export interface GitFacts {
  /** The root of the checkout that holds `folder`. */
  checkoutOf(folder: string): string | undefined;
  /** Undefined when HEAD is detached. During a rebase, the branch being rebased. */
  branchOf(checkout: string): string | undefined;
  /** False when none of git's usual configuration files matches the pattern. Spares asking git. */
  mayConfigure(checkout: string, pattern: string): boolean;
  /** Runs a git command that only reads; undefined when it fails. Costs a process, so keep it off common paths. */
  ask(checkout: string, args: string[]): string | undefined;
}
