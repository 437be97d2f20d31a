// Matching a command that a policy names against one that is run, without knowing the program's options.
import { nameOf } from '../support/paths';
import { fitsWildcard } from '../support/syntax/wildcard';

/** `pattern` is a program and its subcommands, such as "npm publish"; any flags in it must be given too. */
export function matchesCommand(pattern: string, argv: readonly string[]): boolean {
  const [program = ''] = argv;
  const args = argumentsOf(argv);
  const [name = '', ...words] = pattern.split(/\s+/);
  if (!fitsWildcard(nameOf(name), program)) return false;
  const flags = words.filter((word) => word.startsWith('-'));
  const subcommands = words.filter((word, at) => !word.startsWith('-') && (word !== '*' || at < words.length - 1));
  return flags.every((flag) => hasFlag(args, flag, true)) && leadsWith(args, subcommands);
}

/** After `--`, a runner of scripts takes flags for the script, so they still count as flags. */
export function argumentsOf([program = '', ...args]: readonly string[]): string[] {
  return /^(npm|pnpm|yarn|bun|cargo)$/.test(program) ? args.filter((word) => word !== '--') : args;
}

function leadsWith(args: readonly string[], subcommands: readonly string[]): boolean {
  let next = 0;
  for (const [at, word] of args.entries()) {
    const wanted = subcommands[next];
    if (wanted === undefined) break;
    const before = args[at - 1] ?? '';
    const mayBeValue = /^-[^=]*$/.test(before) && before !== '--';
    if (fitsWildcard(wanted, word) && !word.startsWith('-')) next++;
    else if (!/^[-+]/.test(word) && !mayBeValue) return false;
  }
  return next === subcommands.length;
}

/** The shortest start of a long flag that is taken for it: `--mo` for `--model`. */
const SHORTEST_ABBREVIATION = 4;

/**
 * As `--flag`, `--flag=value`, `-f`, `-fvalue` or in a cluster, and not after `--`.
 * `--flag=value` in the policy asks for that value, and `-rf` for both letters. Where the match is `loose`,
 * abbreviations count, and so does a flag that is switched off again.
 */
export function hasFlag(args: readonly string[], flag: string, loose: boolean): boolean {
  const [name = '', wanted] = flag.split(/[= ](.*)/s);
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args.slice(0, end);
  const last = words.findLastIndex((word, at) => {
    const attached = attachedValue(word, name, loose);
    return attached !== undefined && (wanted === undefined || fitsWildcard(wanted, attached || (args[at + 1] ?? '')));
  });
  if (last === -1) return hasLetters(words, flag);
  const switchesOff = (word: string) => word === `${name}=false` || word === name.replace(/^--/, '--no-');
  return loose || wanted !== undefined || !name.startsWith('--') || !words.slice(last).some(switchesOff);
}

/** `-rf` as `-fr` or `-r -f`. */
function hasLetters(words: readonly string[], flag: string): boolean {
  const given = words.filter((word) => /^-[A-Za-z]{1,4}$/.test(word)).join('');
  return /^-[A-Za-z]{2,3}$/.test(flag) && [...flag].every((letter) => given.includes(letter));
}

/** Undefined when `word` is not that flag; empty when it is, with no value attached. */
function attachedValue(word: string, flag: string, loose: boolean): string | undefined {
  const [typed = '', value = ''] = word.split(/=(.*)/s);
  if (typed === flag) return value;
  if (flag.length > 2) {
    // Programs in Go take a long flag with one dash or with two.
    if (`-${typed}` === flag || typed === `-${flag}`) return value;
    return loose && typed.length >= SHORTEST_ABBREVIATION && flag.startsWith('--') && flag.startsWith(typed)
      ? value
      : undefined;
  }
  const letters = /^-([A-Za-z0-9]+)/.exec(word)?.[1] ?? '';
  const at = letters.indexOf(flag.charAt(1));
  // Further into a word that is more than letters, the letter more likely belongs to another flag's value.
  const isFlag = at === 0 || (at > 0 && (word === `-${letters}` || at <= 2));
  return isFlag && !/\s/.test(typed) ? word.slice(at + 2) : undefined;
}
