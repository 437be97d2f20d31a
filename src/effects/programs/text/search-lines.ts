// What a search prints of input that matters (see following.ts).

import { nameOf } from '../../../support/paths';
import { isEnvFile, soundsSecret } from '../../../support/syntax/env-file';
import { DEPENDENCIES, filesUnder } from '../../listing';
import { singledOut } from '../../narrowed';
import type { Options } from '../../options';
import { SLOT } from '../../shell/state';
import { matcherOf } from '../../shell/words/pattern';
import { printLines } from '../operands';
import { type Call, unknown } from '../program';
import { edited, followedText, type Step, stepThrough } from './following';
import { regexOf } from './regex';

/** The secret files that the name patterns of a search single out in its folders. */
export function settingsAmong(call: Call, paths: readonly string[], options: Options): string[] {
  const globs = options.values('include', 'glob', 'iglob').filter((glob) => !glob.startsWith('!'));
  const names = globs.flatMap((glob) => /\{(.*)\}$/.exec(glob)?.[1]?.split(',') ?? nameOf(glob));
  return paths.flatMap((path) => {
    const named = singledOut(path, globs);
    const folder = named.some(isEnvFile) ? call.resolve(path) : undefined;
    if (folder === undefined) return named;
    const { files, isWhole } = filesUnder(call.world.disk, folder, (name) => DEPENDENCIES.test(name));
    const found = files.filter((file) => isEnvFile(file) && names.some((name) => matcherOf(name, true)(nameOf(file))));
    // A search of code that merely includes them reads only those that are there.
    const isAmongCode = isWhole && named.length < names.length;
    return [...found, ...named.filter((file) => !isEnvFile(file) || (!isAmongCode && found.length === 0))];
  });
}

function patternsOf(options: Options): string[] {
  return (options.has('e') ? options.values('e') : options.operands.slice(0, 1)).flatMap((text) => text.split('\n'));
}

function regexOfSearch({ name }: Call, options: Options): RegExp | undefined {
  const isExtended = !/^[gzu]?grep$/.test(name) || options.has('E', 'P');
  const syntax = options.has('F') || name === 'fgrep' ? 'fixed' : isExtended ? 'extended' : 'basic';
  const patterns = patternsOf(options);
  const anyCase = options.has('i', 'smart-case') || name === 'ag' || patterns.some((text) => text.startsWith('(?i)'));
  const sources = patterns.map((text) => regexOf(text.replace(/^\(\?i\)/, ''), syntax)?.source);
  if (options.has('f') || sources.includes(undefined)) return undefined;
  const [before, after] = options.has('x') ? ['^', '$'] : options.has('w') ? ['(?<!\\w)', '(?!\\w)'] : ['', ''];
  return new RegExp(`${before}(?:${sources.join('|')})${after}`, anyCase ? 'gi' : 'g');
}

/** Asking for a secret by name is asking to see it, also when the file does not hold it today. */
function withNamesAskedFor(text: string, options: Options): string {
  const standIn = text.split('\n').find((line) => line.startsWith(`${SLOT.anySecret}=`));
  const words = patternsOf(options).flatMap((pattern) => pattern.replace(/\\[a-z]/g, ' ').match(/\w+/g) ?? []);
  const missing = words.map((word) => word.toUpperCase()).filter((name) => soundsSecret(name) && !text.includes(name));
  return standIn ? text + missing.map((name) => `${standIn.replace(SLOT.anySecret, name)}\n`).join('') : text;
}

/** Prints what the search finds in one input. False, with nothing done, when that input does not matter. */
export function searchClosely(call: Call, options: Options, path: string, inputs: readonly string[]): boolean {
  const text = options.has('pre') ? undefined : followedText(call, path);
  if (text === undefined) return false;
  if (options.has('q', 'c', 'l', 'files-without-match')) {
    call.print(options.has('q') ? '' : `${options.has('c') ? unknown('a count') : path}\n`);
    return true;
  }
  const regex = regexOfSearch(call, options);
  const matches = (line: string) => !regex || (call.reveal(line).search(regex) === -1) === options.has('v');
  const input = options.has('v') ? text : withNamesAskedFor(text, options);
  const takesMore = options.has('A', 'B', 'C') || call.args.some((word) => /^-\d+$/.test(word));
  const showsAll = options.has('null-data', 'multiline', 'passthru') || (takesMore && input.split('\n').some(matches));
  const step: Step = (line) => {
    if (showsAll) return [line];
    if (!matches(line)) return [];
    if (options.has('replace')) return undefined;
    return options.has('o') && regex ? edited(call, line, (whole) => whole.match(regex) ?? []) : [line];
  };
  const lead = (inputs.length > 1 && !options.has('no-filename')) || options.has('H') ? `${path}:` : '';
  printLines(
    call,
    stepThrough(call, input, step).map((line) => `${lead}${options.has('n') ? 'N:' : ''}${line}`),
  );
  return true;
}
