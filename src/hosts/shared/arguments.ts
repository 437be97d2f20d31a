// Reading the words that a person passes on to a client, far enough to tell its options from its prompt.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Problem } from '../../support/problem';

export interface Option {
  flag: string;
  values: string[];
  /** Typed as --flag=value. */
  joined?: boolean;
}

/** A flag that is neither a switch nor variadic takes the next word, unless that is a flag too. */
export interface Grammar {
  program: string;
  switches: ReadonlySet<string>;
  variadic: ReadonlySet<string>;
  takePaths: ReadonlySet<string>;
  /** What a flag would do that no session with a role may have done. */
  objection(option: Option): string | undefined;
}

export const HOOKS_OFF = 'would switch off the hooks that enforce the role';
export const MOVES_AWAY = 'would move the session away from its checkout';

export function flags(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

/** `cwd` is where the words were typed: the client may open elsewhere, so their paths are made absolute. */
export function readWords(words: readonly string[], cwd: string, grammar: Grammar) {
  const { options, plain } = split(words, grammar);
  for (const option of options) {
    const objection = grammar.objection(option);
    const cure = `Leave ${option.flag} out, or run ${grammar.program} yourself for a session with no role.`;
    if (objection) throw new Problem(`${option.flag} ${objection}`, cure);
    if (grammar.takePaths.has(option.flag)) option.values = option.values.map((value) => absolute(value, cwd));
  }
  return { options, plain };
}

function split(words: readonly string[], { switches, variadic }: Grammar): { options: Option[]; plain: string[] } {
  const options: Option[] = [];
  const plain: string[] = [];
  let open: Option | undefined;
  for (const [at, word] of words.entries()) {
    if (word === '--') return { options, plain: [...plain, ...words.slice(at + 1)] };
    const [, flag, value] = /^(--?[a-z][\w-]*)(?:=(.*))?$/is.exec(word) ?? [];
    if (flag) {
      const joined = value !== undefined;
      open = joined ? undefined : { flag, values: [] };
      options.push(open ?? { flag, values: [value ?? ''], joined });
      if (switches.has(flag)) open = undefined;
    } else if (open) {
      open.values.push(word);
      if (!variadic.has(open.flag)) open = undefined;
    } else {
      plain.push(word);
    }
  }
  return { options, plain };
}

function absolute(value: string, cwd: string): string {
  return value && existsSync(resolve(cwd, value)) ? resolve(cwd, value) : value;
}

export function find(options: readonly Option[], ...names: string[]): Option | undefined {
  return options.findLast(({ flag }) => names.includes(flag));
}

export function wordsOf(options: readonly Option[]): string[] {
  return options.flatMap(({ flag, values, joined }) => (joined ? `${flag}=${values[0]}` : [flag, ...values]));
}

/**
 * For a client whose prompt is the value of a flag: one of `once`, after which it ends, or one of `staying`.
 * The first of `once` is the request's command.
 */
export function promptApart({ options, plain }: ReturnType<typeof readWords>, once: string[], staying: string[]) {
  const given = find(options, ...once, ...staying);
  return {
    command: given && once.includes(given.flag) ? once.slice(0, 1) : [],
    options: options.filter(({ flag }) => !once.includes(flag) && !staying.includes(flag)),
    prompt: [...(given?.values ?? []), ...plain].join(' ') || undefined,
  };
}
