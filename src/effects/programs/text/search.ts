import { type Options, parseOptions } from '../../options';
import { printLines, readAll } from '../operands';
import { type Call, type Program, type Programs, somewhereUnder, unknown } from '../program';
import { inputOf } from './following';
import { searchClosely, settingsAmong } from './search-lines';

const SHARED = `e|regexp= f|file= m|max-count= A|after-context= B|before-context= C|context= l|files-with-matches
  o|only-matching c|count q|quiet|silent n|line-number i|ignore-case v|invert-match F|fixed-strings w|word-regexp
  x|line-regexp H|with-filename`;
const GREP = `${SHARED} r|R|recursive|dereference-recursive L|files-without-match h|no-filename d|directories=
  D|devices= include= exclude= exclude-dir= exclude-from= label= color|colour=? binary-files= E|extended-regexp
  P|perl-regexp z|null-data`;
const RIPGREP = `${SHARED} g|glob= iglob= t|type= T|type-not= type-add= r|replace= j|threads= M|max-columns= E|encoding=
  d|max-depth= max-filesize= sort= sortr= color= colors= pre= pre-glob= ignore-file= engine= files files-without-match
  I|no-filename json G= ignore= ignore-dir= S|smart-case U|multiline passthru|passthrough`;

/** What a search from `start` may name: a file is itself, and anything else stands for all that is under it. */
export function foundUnder(call: Call, start: string): string {
  return call.kind(start) === 'file' ? start : somewhereUnder(start);
}

function search(call: Call, options: Options, recursive: boolean): void {
  const named = options.operands.slice(options.has('e', 'f', 'files') ? 0 : 1);
  const piped = named.length === 0 && call.stdin !== undefined && !options.has('files');
  const paths = named.length === 0 && recursive && !(piped && !call.name.endsWith('grep')) ? ['.'] : named;
  readAll(call, options.values('f'));
  if (options.has('files'))
    return printLines(
      call,
      paths.map((path) => foundUnder(call, path)),
    );
  const inputs = paths.length > 0 ? [...paths, ...settingsAmong(call, paths, options)] : ['-'];
  const others = inputs.filter((path) => !searchClosely(call, options, path, inputs));
  readAll(call, others);
  if (others.length > 0)
    printMatches(
      call,
      options,
      paths.filter((path) => others.includes(path)),
      recursive,
    );
}

function printMatches(call: Call, options: Options, paths: readonly string[], recursive: boolean): void {
  const places = paths.map((path) => (recursive ? foundUnder(call, path) : path));
  if (options.has('q')) call.print('');
  else if (options.has('l', 'files-without-match')) printLines(call, places);
  else if (options.has('no-filename', 'json')) return;
  else if (places.length > 1 || places[0] !== paths[0]) {
    printLines(
      call,
      places.map((place) => `${place}:${unknown('a match')}`),
    );
  } else if (!options.has('o', 'c', 'n', 'replace')) call.print(inputOf(call, paths));
}

const grep: Program = (call) => {
  const options = parseOptions(call.args, GREP);
  search(call, options, options.has('r') || options.value('d') === 'recurse');
};

const ripgrep: Program = (call) => {
  const options = parseOptions(call.args, RIPGREP, { exact: true });
  search(call, options, true);
  if (options.has('pre')) call.opaque();
};

export const SEARCHERS: Programs = {
  'grep egrep fgrep ggrep zgrep ugrep': grep,
  'rg ag ack': ripgrep,
};
