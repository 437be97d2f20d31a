/** A program, and the arguments that go before the caller's. */

export type Command = readonly [string, ...string[]];

export interface ProcessStatus {
  zombie: boolean;
  /** Sets the process apart from a later one with the same id. Letters and digits, since it goes into file names. */
  birth: string;
  /** Where the system tells it by the clock. */
  startedAt?: number;
}
export interface System {
  name: 'posix' | 'windows';
  /** Whether `detached` gives a child a process group, which holds all that it starts. */
  hasGroups: boolean;
  /** Whether a process can become another program and keep its id. */
  hasExec: boolean;
  /** Where that takes no more than reading a file. */
  quickStatusOf(pid: number): ProcessStatus | undefined;
  /** Starts a program to find out. Undefined when that gives no answer. */
  askStatusOf(pid: number): ProcessStatus | undefined;
  /** Those of this process, its parent first. None where the system does not tell. */
  ancestors(): number[];
  /** All that a process has started, and those in turn. None where `signalTree` needs no group to reach them. */
  descendants(pid: number): number[];
  /** The process and all that it started. Never throws, and verifies nothing: callers use processes.ts. */
  signalTree(pid: number, signal: NodeJS.Signals): void;
  /** Whether a file operation that failed with this code may work in a moment. */
  isBusy(code: string | undefined): boolean;
  /** On the PATH, in a form that starts with no shell. */
  findProgram(name: string): Command | undefined;
  /** What runs `-c LINE`. Undefined on Windows without Git Bash. */
  posixShell(): string | undefined;
  /** The shell in which other programs run a hook's line, which is its next argument: sh, or cmd. */
  hookShell: Command;
  /** A file that exists, as one word of such a line. */
  hookWord(path: string): string;
}
