import type { EntryKind } from '../../support/disk';
import type { Effect, FileEffect } from '../effect';
import type { World } from '../world';

export {
  holdsSecret,
  isKnown,
  isOnlyGaps,
  knownStart,
  madeFrom,
  shown,
  somewhereUnder,
  unknown,
} from '../shell/unknown';

/** Says what one run of a program does. One that says nothing has declared the run harmless. */
export type Program = (call: Call) => void;

/** By bare name: no folder, no `.exe`. A key may list several names, with spaces between them. */
export type Programs = Readonly<Record<string, Program>>;

/**
 * One run of a program. Every word here may hold gaps (see shell/unknown.ts): ask `isKnown` before trusting one,
 * and pass it through `shown` before it goes into a message. The methods take paths as typed, gaps and all.
 */
export interface Call {
  readonly name: string;
  /** After expansion, without the program's name. */
  readonly args: readonly string[];
  /** The program as it was typed: its name, or a path to it. */
  readonly typed: string;
  /**
   * It is given `--help`. Its actions are then passed over. What it does to files is not, unless that is its only
   * argument: the rm of macOS takes a later one for a file.
   */
  readonly asksForHelp: boolean;
  /** The real path of the folder that it runs in; undefined when that cannot be known. */
  readonly cwd: string | undefined;
  /** Its disk shows what earlier parts of the same command have made, moved and removed. */
  readonly world: World;
  /** Shared by all the programs of one command line. Start a key with the program's name. */
  readonly memo: Map<string, string>;
  /** What is piped or redirected into it; undefined when nothing is. */
  readonly stdin: Input | undefined;
  /** The command changes what a search finds, so a search should name it from the disk and not by its folder. */
  readonly looksClosely: boolean;

  /** A variable of its environment: inherited, exported, or set by `X=1 program` or `env X=1`. */
  env(name: string): string | undefined;
  /** The variables that this command line itself has put in its environment. */
  assigned(): Record<string, string>;
  /** Its whole environment, as `env` prints it. */
  environment(): string;
  /** The real path; undefined when it cannot be known. */
  resolve(path: string, keepLastLink?: boolean): string | undefined;
  /** What is at the path now; undefined when nothing is, or the path cannot be known. */
  kind(path: string, keepLastLink?: boolean): EntryKind | undefined;
  /** The whole text of a file, or of stdin for `-`; undefined unless all of it is known. Emits nothing. */
  text(path: string): string | undefined;
  /** What this command line itself has put in a file, or on stdin for `-`. It may hold gaps. */
  written(path: string): string | undefined;
  /**
   * Opens a file such as .env, and gives its text with a gap for each secret (see shell/secrets.ts). The program must
   * print or `show` all that it lets out of it. Undefined, with nothing emitted, for any other file.
   */
  settings(path: string): string | undefined;
  /** With the secrets put back, only to try a pattern on. */
  reveal(text: string): string;
  /** Any secret in the text gets out. */
  show(text: string): void;
  /** The code to look into when a file, or stdin for `-`, is run; undefined for a script that was there before. */
  script(path: string): string | undefined;
  /** What a glob matches, for a program that expands its own. A path that exists, or matches nothing, is itself. */
  glob(pattern: string): string[];
  /** The same call as seen from another folder, as after `git -C folder`. */
  in(folder: string): Call;

  /** A path known only to lie under a folder becomes that tree; any other unknown one is opaque. */
  write(path: string, how?: Writing): void;
  /** A folder will be there for the rest of the command line. Emits nothing: its making is judged in another way. */
  expect(folder: string): void;
  /** Takes a link itself, not what it points to. With extent `tree`, an unknown path is unknowable. */
  remove(path: string, extent?: FileEffect['extent'], moves?: boolean): void;
  /** A folder is read as a tree. `-` and unknown paths are passed over. */
  read(path: string): void;
  /** It may change files that cannot be named. `what` defaults to the start of the command. */
  opaque(what?: string): void;
  emit(effect: Effect): void;

  /** It starts another program, and prints what that prints. */
  run(argv: readonly string[], how?: Launch): void;
  /** It hands text to a new shell. `args` are $0, $1 and so on. */
  shell(text: string, how?: Launch & { args?: readonly string[] }): void;
  /** Adds to its output, for `$(...)` and pipes; end lines with \n. Output that is never declared is unknown. */
  print(text: string): void;
  /** It will not fail, so what follows `&&` is sure to run. */
  succeeds(): void;
}

export interface Input {
  /** It may hold gaps, or be one. */
  text: string;
  /** The real path, after `< file`. */
  file?: string;
}

export interface Writing {
  /** `file` unless given. */
  extent?: FileEffect['extent'];
  /** It only changes what is already there, as `sed -i` does. */
  inPlace?: boolean;
  /** Only the mode, owner or times change, so the text stays known. */
  keepsText?: boolean;
  /** What the file holds is not lost: it is added to, backed up or left alone. */
  keeps?: boolean;
  /** It replaces a link in the last place rather than writing through it. */
  keepLastLink?: boolean;
  /** What is at the path afterwards, for the rest of the command line. */
  leaves?: { text: string } | { linkTo: string } | { copyOf: string };
  restores?: string;
  touches?: FileEffect['touches'];
  redirect?: boolean;
  result?: FileEffect['result'];
  movedFrom?: string;
}

export interface Launch {
  /** As typed, from the call's own folder. */
  cwd?: string;
  /** Undefined removes a variable. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Nothing is inherited but `env`. */
  clearEnv?: boolean;
  /** Null for none. The call's own unless given. */
  stdin?: Input | null;
}
