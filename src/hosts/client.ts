// What the commands know of a client: how it is set up, opened and read. What the hooks know of it is in host.ts.

import type { Checkout } from '../git/layout';
import type { Policy, Role } from '../policy/policy';
import type { Session } from '../state/session';
import type { Result } from '../support/diagnosis';
import type { Installed, Removed } from '../support/file-change';
import type { Obstacle } from '../walls/available';
import type { ClientNeeds } from '../walls/session';
import type { ClientResult, OutputReader } from './output';
import type { Option } from './shared/arguments';

type Soon<Value> = Value | Promise<Value>;

/** `root` is a repository's main checkout. */
export interface Registration {
  /** Safe to repeat, and keeps all that is the person's. `plugin` is false after --no-plugin. */
  register(root: string, options: { plugin: boolean }): Soon<Installed[]>;
  unregister(root: string): Soon<Removed[]>;
  /** By the files alone, which is quick but does not prove that the hooks run. */
  isRegistered(root: string): boolean;
  /** For doctor: the program, and the settings and trust that its hooks depend on, there and in `worktrees`. */
  checkClient(root: string, worktrees: readonly string[]): Soon<Result[]>;
  /** For doctor: a real refusal by the registered hook. `isAlone` when no other client is registered. */
  checkGuard(root: string, options: { isAlone: boolean }): Promise<Result[]>;
}

/** What a person typed after `--`, understood. */
export interface ClientRequest {
  /** The client's own subcommand, or its flag for taking one prompt and ending. */
  command?: string[];
  options: Option[];
  prompt?: string;
  settings?: object;
  /** Set when it takes up an earlier conversation; `id` when it says which. */
  resume?: { id?: string };
}

export interface Opening {
  main: Checkout;
  policy: Policy;
  role: Role;
  session: Session;
  /** The role's agent, and the text of its file after the frontmatter. */
  agent?: { name: string; instructions: string };
  /** Submitted unless the request has its own. */
  prompt: string;
  /** No terminal and no permission prompts; the conversation and its result are lines of JSON on stdout. */
  unattended?: { maxUsd?: number };
  /** All that the client inherits, with the session's variables. */
  env: NodeJS.ProcessEnv;
  /** The folder of the session's walls. With `isClients` they are the client's own, which must let these mault commands out. */
  walls?: { folder: string; isClients: boolean; commands: readonly string[] };
  say(text: string): void;
}

export type WallsPlace = Pick<Checkout, 'root' | 'main'>;

interface Outlook extends Pick<Opening, 'main' | 'say'> {
  /** Where it is going to open, as far as that is known. */
  worktrees: readonly string[];
  isUnattended: boolean;
}

export interface Launcher {
  /** Refuses what would leave the session unguarded. `cwd` is where the words were typed. */
  read(words: readonly string[], cwd: string): ClientRequest;
  /** The flags that mault run gives its clients itself. */
  setByRun: ReadonlySet<string>;
  /** Before any workplace is made. This and `open` throw a Problem where it is known that the hooks would not run. */
  foresee?(request: ClientRequest, outlook: Outlook): Soon<void>;
  open(request: ClientRequest, opening: Opening): Soon<{ args: string[]; env: NodeJS.ProcessEnv }>;
  /** What to try when no hook fired after all. */
  unguardedCure?: string;
  /** For a client that can have walls. */
  needsOfWalls?(request: ClientRequest, place: WallsPlace): ClientNeeds | Obstacle;
  reader(): OutputReader;
  /** Undefined when the client ended without reporting. */
  resultOf(stdout: string, exitCode: number | undefined): ClientResult | undefined;
}

export interface Client {
  registration: Registration;
  /** Absent for one that only a person opens. */
  launcher?: Launcher;
}
