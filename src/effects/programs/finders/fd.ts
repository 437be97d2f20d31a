import { singledOut } from '../../narrowed';
import { type Options, parseOptions } from '../../options';
import { matcherOf } from '../../shell/words/pattern';
import { printLines } from '../operands';
import { type Call, isKnown, type Program, type Programs, somewhereUnder } from '../program';
import { regexOf } from '../text/regex';
import { withItem } from '../wrappers/xargs';
import { MOST_RESULTS, visitEntries } from './entries';
import { takeCommand } from './expression';

const FD = `e|extension= t|type= E|exclude= d|max-depth= min-depth= exact-depth= S|size= c|color= j|threads= o|owner=
  changed-within= changed-before= max-results= search-path= base-directory= ignore-file= and= format= g|glob
  F|fixed-strings H|hidden u|unrestricted L|follow p|full-path`;

/** No fewer than fd finds: its ignore files and its tests of age and size are left out. */
function foundOnDisk(call: Call, start: string, options: Options): string[] | undefined {
  const [pattern = ''] = options.operands;
  const regex = regexOf(pattern, options.has('F') ? 'fixed' : 'extended', true);
  const fits = options.has('g') ? matcherOf(pattern, true) : regex && ((name: string) => regex.test(name));
  const isPlain = call.args.every(isKnown) && !options.has('p') && !(options.has('g') && pattern.includes('{'));
  if (!fits || !isPlain) return undefined;
  const endings = options.values('e').map((ending) => ending.toLowerCase().replace(/^\.?/, '.'));
  const types = options.values('t').flatMap((type) => /^[fd]/.exec(type) ?? ['f', 'd']);
  const excluded = options.values('E').map((glob) => matcherOf(glob));
  const found: string[] = [];
  const isWhole = visitEntries(call, `${start.replace(/\/$/, '')}/`, {
    followsLinks: options.has('L'),
    enter({ path, name, kind }, depth) {
      if (depth === 0) return true;
      if ((name.startsWith('.') && !options.has('H', 'u')) || excluded.some((test) => test(name))) return false;
      const hasEnding = endings.length === 0 || endings.some((ending) => name.toLowerCase().endsWith(ending));
      const hasType = types.length === 0 || types.includes(kind === 'folder' ? 'd' : 'f');
      if (hasEnding && hasType && fits(name)) found.push(path);
      return !(depth >= Number(options.value('d')));
    },
    passOver: (folder) => found.push(somewhereUnder(folder)),
  });
  return isWhole && found.length <= MOST_RESULTS ? found : undefined;
}

const fd: Program = (outer) => {
  const cut = outer.args.findIndex((word) => /^(?:-[HIiguLap0s]*[xX]|--exec(?:-batch)?)$/.test(word));
  const after = cut === -1 ? [] : outer.args.slice(cut + 1);
  const command = takeCommand(after).args;
  const own = cut === -1 ? outer.args : [...outer.args.slice(0, cut + 1), ...after];
  const options = parseOptions(own, FD, { exact: true });
  const call = outer.in(options.value('base-directory') ?? '.');
  const starts = [...options.operands.slice(1), ...options.values('search-path')];
  const found = (starts.length > 0 ? starts : ['.']).flatMap(
    (start) =>
      (call.looksClosely ? foundOnDisk(call, start, options) : undefined) ?? [
        somewhereUnder(start),
        ...singledOut(start, options.operands.slice(0, 1)),
      ],
  );
  if (cut === -1) printLines(call, found);
  else for (const path of found) call.run(withItem(command, path), { stdin: null });
};

export const FD_PROGRAMS: Programs = { 'fd fdfind': fd };
