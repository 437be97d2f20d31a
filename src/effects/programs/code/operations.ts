import { childOf } from '../../../support/paths';
import { makeFolder, temporaryName } from '../files/basic';
import { copy, hardLink, move, symbolicLink } from '../files/copy';
import { baseName } from '../operands';
import { type Call, isKnown, knownStart, shown, somewhereUnder, unknown } from '../program';
import { folderOf } from '../text/printing';
import { combined, type Invocation, listOf, type Operation, textsOf, type Value } from './values';

// What calls do, whichever language names them. Inline code is opaque as well, so what is not known is passed over.

function knownTexts(value: Value | undefined): string[] {
  return (value?.texts ?? []).filter((text) => knownStart(text) !== '');
}

/** What the shell or the environment leaves open. Unlike a value that is merely not followed here, nobody can know it. */
function openTexts(value: Value | undefined): string[] {
  const variable = /^(?:os\.environ|process\.env|ENV)\.(\w+)$/.exec(value?.ref ?? '')?.[1];
  if (variable !== undefined) return [unknown(`$${variable}`)];
  return (value?.texts ?? []).filter((text) => knownStart(text) === '' && shown(text).startsWith('$'));
}

function pathsOf({ args, named }: Invocation): string[] {
  return knownTexts(args[0] ?? named.get('file') ?? named.get('path'));
}

function onPath(act: (call: Call, path: string, invocation: Invocation) => void): Operation {
  return (invocation) => {
    for (const path of pathsOf(invocation)) act(invocation.call, path, invocation);
  };
}

function onPair(act: (call: Call, source: string, target: string) => void): Operation {
  return ({ call, args, named }) => {
    for (const source of textsOf(args[0] ?? named.get('src'))) {
      for (const target of textsOf(args[1] ?? named.get('dst'))) act(call, source, target);
    }
  };
}

/** For a call that takes any number of paths, or a list of them. */
export function onEach(operation: Operation, skip = 0): Operation {
  return (invocation) => {
    const paths = invocation.args.slice(skip).flatMap((value) => value.list ?? value);
    for (const path of paths) operation({ ...invocation, args: [path] });
  };
}

function inside(call: Call, source: string, target: string): string {
  return call.kind(target) === 'folder' ? childOf(target, baseName(source)) : target;
}

export const writes = onPath((call, path) => call.write(path));
export const appends = onPath((call, path) => call.write(path, { keeps: true }));
export const reads = onPath((call, path) => call.read(path));
export const removes = onPath((call, path) => call.remove(path));
export const removesFolder = onPath((call, path) => call.remove(path, 'folder'));
export const removesTree: Operation = (invocation) => {
  const { call, args } = invocation;
  for (const path of pathsOf(invocation)) call.remove(path, isKnown(path) ? 'tree' : 'file');
  for (const path of openTexts(args[0])) call.remove(path, 'tree');
};
export const makesFolder = onPath(makeFolder);
export const changesMode = onPath((call, path) => {
  call.write(path, { inPlace: true, keepsText: true, extent: call.kind(path) === 'folder' ? 'folder' : 'file' });
});
export const opens = onPath((call, path, { args, named }) => {
  const mode = (args[1] ?? named.get('mode'))?.texts?.join() ?? '';
  if (/^[rbt]*[wax+]/.test(mode)) call.write(path, { keeps: !mode.includes('w') });
  if (!/^[bt]*[wax]/.test(mode)) call.read(path);
});
export const renames = onPair(move);
export const movesInto = onPair((call, source, target) => move(call, source, inside(call, source, target)));
export const copiesInto = onPair((call, source, target) => copy(call, source, inside(call, source, target)));
export const copiesTree = onPair((call, source, target) => copy(call, source, target, { recursive: true }));
export const linksSoftly = onPair(symbolicLink);
export const linksHard = onPair(hardLink);

export const changesFolder: Operation = (invocation) => {
  invocation.call = invocation.call.in(textsOf(invocation.args[0])[0] ?? '.');
};

function folderFor({ args, named }: Invocation): string | undefined {
  const option = named.get('cwd') ?? args.find(({ fields }) => fields)?.fields?.get('cwd');
  return option && textsOf(option)[0];
}

/** A line of shell, or a program and its arguments in whichever way they are listed. */
export const runsShell: Operation = (invocation) => {
  const { call, args, named } = invocation;
  const given = args.length > 0 ? args : [named.get('args') ?? {}];
  const words = given
    .filter((value, index) => index === 0 || value.texts || value.list)
    .flatMap((value) => value.list ?? value);
  const how = { cwd: folderFor(invocation), stdin: null };
  if (words.length === 1) for (const text of [...knownTexts(words[0]), ...openTexts(words[0])]) call.shell(text, how);
  else if (words[0]?.texts?.every(isKnown)) {
    for (const line of combined(words, (a, b) => `${a}\0${b}`))
      if (line.includes('\0')) call.run(line.split('\0'), how);
  }
};

/** The first argument is a line of shell, whatever follows it. */
export const runsLine: Operation = (invocation) => {
  runsShell({ ...invocation, args: invocation.args.filter((value, index) => index === 0 || value.fields) });
};

/** A path joined to the current folder is known no better for it. */
export function joinPaths(values: readonly Value[]): string[] {
  return combined(values, (left, right) => (right.startsWith('/') || left === '.' ? right : childOf(left, right)));
}

export const joins: Operation = ({ args }) => ({ texts: args.length > 0 ? joinPaths(args) : ['.'], isPath: true });
export const keepsPath: Operation = ({ args }) => args[0];
export const parentFolder = ({ args }: Pick<Invocation, 'args'>): Value => ({
  texts: textsOf(args[0]).map(folderOf),
  isPath: true,
});
export const currentFolder: Operation = () => ({ texts: ['.'], isPath: true });
export const homeFolder: Operation = ({ call }) => ({ texts: [call.world.home], isPath: true });
export const tempFolder: Operation = ({ call }) => ({ texts: [call.world.temp] });
export const newTempPath: Operation = ({ call }) => ({
  texts: [childOf(call.world.temp, temporaryName(call, 'tmpXXXXXX'))],
});
export const expandsHome: Operation = ({ call, args }) => ({
  texts: textsOf(args[0]).map((path) => path.replace(/^~(?=\/|$)/, () => call.world.home)),
  isPath: true,
});
export const globs: Operation = ({ call, args }) =>
  listOf(
    joinPaths(args).flatMap((pattern) => call.glob(pattern)),
    true,
  );
export const walks: Operation = ({ args }) => listOf(textsOf(args[0]).map(somewhereUnder), true);

/** The variable that a name such as `process.env.HOME` stands for. */
export function environmentValue(call: Call, ref: string, prefix: string): Value | undefined {
  const value = ref.startsWith(prefix) ? call.env(ref.slice(prefix.length)) : undefined;
  return value === undefined ? undefined : { texts: [value] };
}
