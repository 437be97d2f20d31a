import { singledOut } from '../../narrowed';
import { type Call, isKnown, type Program, type Programs, somewhereUnder, unknown } from '../program';
import { folderOf } from '../text/printing';
import { foundUnder } from '../text/search';
import { MOST_RESULTS, visitEntries } from './entries';
import { type Action, type Entry, Expression } from './expression';

interface Result {
  action: Action;
  path: string;
}

function startsOf(args: readonly string[]): { starts: string[]; words: string[] } {
  let at = 0;
  while (/^-(?:[HLPEXdsx]+|O\d|D|-)$/.test(args[at] ?? '')) at += args[at] === '-D' ? 2 : 1;
  const rest = args.slice(at);
  const end = rest.findIndex((word) => /^(?:-.|[(!]$)/.test(word));
  const starts = end === -1 ? rest : rest.slice(0, end);
  const implied = args.includes('-files0-from') ? unknown('-files0-from') : '.';
  return { starts: starts.length > 0 ? starts : [implied], words: end === -1 ? [] : rest.slice(end) };
}

/** The patterns of the names that are looked for, not of those that are left out. */
function namesWanted(words: readonly string[]): string[] {
  return words.filter(
    (_, at) =>
      /^-i?(?:name|path)$/.test(words[at - 1] ?? '') &&
      !/^(?:!|-not)$/.test(words[at - 2] ?? '') &&
      words.slice(at).find((word) => /^-(?:prune|print0?|exec)$/.test(word)) !== '-prune',
  );
}

/** What the actions are done to, by what is on the disk; undefined when that cannot tell. */
function resultsOnDisk(call: Call, start: string, expression: Expression): Result[] | undefined {
  const { settings, actions } = expression;
  const [least, most] = [Number(settings.get('-mindepth') ?? 0), Number(settings.get('-maxdepth') ?? Infinity)];
  const isDepthFirst =
    settings.has('-depth') || call.args[0] === '-d' || actions.some(({ name }) => name === '-delete');
  const results: Result[] = [];
  const apply = (entry: Entry, depth: number) => {
    let isPruned = false;
    if (depth < least) return false;
    expression.apply(entry, (action, surely) => {
      if (action.name === '-prune') isPruned ||= surely;
      else results.push({ action, path: entry.path });
    });
    return isPruned;
  };
  const isWhole = visitEntries(call, call.args[0] === '-H' && call.kind(start) === 'folder' ? `${start}/` : start, {
    followsLinks: call.args.includes('-L') || settings.has('-follow'),
    enter: (entry, depth) => (isDepthFirst || !apply(entry, depth)) && !(depth >= most),
    leave: isDepthFirst ? apply : undefined,
    passOver(folder) {
      // Any name may be in there, but a test of the path can rule the folder out.
      for (const kind of ['file', 'folder'] as const) {
        apply({ path: somewhereUnder(folder), name: unknown('*'), kind, isEmpty: () => true }, Infinity);
      }
    },
  });
  return isWhole && results.length <= MOST_RESULTS ? results : undefined;
}

function perform(call: Call, { name, args, isBatch }: Action, paths: readonly string[]): void {
  if (name === '-delete') {
    for (const path of paths) deleteEntry(call, path);
  } else if (/^-(?:exec|ok)$/.test(name) && isBatch) {
    if (paths.length > 0) call.run([...args.slice(0, -1), ...paths], { stdin: null });
  } else if (/^-(?:exec|ok)/.test(name)) {
    for (const path of paths) execute(call, args, path, name.endsWith('dir'));
  } else if (name.startsWith('-f')) {
    call.write(args[0] ?? '');
  } else if (/^-print0?$/.test(name) || /^%p\\[n0]$/.test(args[0] ?? '')) {
    call.print(paths.map((path) => `${path}\n`).join(''));
  } else if (name !== '-prune') {
    call.print(`${unknown(`find ${name}`)}\n`);
  }
}

/** -delete takes a folder only once it is empty. */
function deleteEntry(call: Call, path: string): void {
  if (call.kind(path, true) !== 'folder') call.remove(path, 'tree');
  else if (call.world.disk.list(call.resolve(path) ?? '').length === 0) call.remove(path, 'folder');
}

function execute(call: Call, command: readonly string[], path: string, inItsFolder: boolean): void {
  const local = isKnown(path) ? `./${path.split('/').at(-1)}` : somewhereUnder('.');
  const argv = command.map((word) => word.replaceAll('{}', () => (inItsFolder ? local : path)));
  call.run(argv, { stdin: null, cwd: inItsFolder ? folderOf(path) : undefined });
}

const find: Program = (call) => {
  const { starts, words } = startsOf(call.args);
  const expression = new Expression(words);
  const roughly = (start: string) =>
    expression.settings.get('-maxdepth') === '0'
      ? [start]
      : [foundUnder(call, start), ...singledOut(start, namesWanted(words))];
  const results = starts.flatMap(
    (start) =>
      (call.looksClosely ? resultsOnDisk(call, start, expression) : undefined) ??
      expression.actions.flatMap((action) => roughly(start).map((path) => ({ action, path }))),
  );
  call.print('');
  for (const action of expression.actions) {
    const paths = results.flatMap((result) => (result.action === action ? result.path : []));
    perform(call, action, [...new Set(paths)]);
  }
};

export const FIND_PROGRAMS: Programs = { 'find gfind bfs': find };
