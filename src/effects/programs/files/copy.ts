import { childOf } from '../../../support/paths';
import { type Options, parseOptions } from '../../options';
import { baseName, withoutFinalSlash } from '../operands';
import { type Call, isKnown, type Program, type Programs, somewhereUnder } from '../program';
import { makeFolder } from './basic';

const PLACING = 't|target-directory= T|no-target-directory S|suffix= b backup=? f|force v|verbose';
const CP = `${PLACING} r|R|recursive a|archive l|link s|symbolic-link L|dereference P|no-dereference d parents
  preserve=? no-preserve= reflink=? sparse= update=? remove-destination`;

/** Each source with the path that it gets. The run is taken to succeed when they are all there. */
function placements(call: Call, options: Options, keepLastLink = false): [source: string, target: string][] {
  const { operands } = options;
  const folder = options.value('t');
  // A lone operand with a gap may stand for both, as after xargs.
  const alone = operands.length === 1 && !isKnown(operands[0] ?? '');
  const sources = folder !== undefined || alone ? operands : operands.slice(0, -1);
  const destination = folder ?? operands.at(-1) ?? '';
  const intoFolder = folder !== undefined || sources.length > 1 || call.kind(destination, keepLastLink) === 'folder';
  if (sources.every((source) => options.has('s') || call.kind(source, true))) call.succeeds();
  return sources.map((source) => {
    const saysFolder = destination.endsWith('/') && call.kind(source) !== 'folder';
    const name = options.has('parents') ? source : baseName(source);
    return [source, !options.has('T') && (intoFolder || saysFolder) ? childOf(destination, name) : destination];
  });
}

function backsUp(options: Options): boolean {
  return options.has('b', 'backup', 'S');
}

/** It is told not to overwrite the file that is there. */
function spares(call: Call, options: Options, target: string): boolean {
  const isTold = options.has('n', 'no-clobber') || options.value('update')?.startsWith('none');
  return Boolean(isTold) && call.kind(target) === 'file';
}

function backUp(call: Call, options: Options, target: string): void {
  if (backsUp(options) && call.kind(target, true)) call.write(target + (options.value('S') ?? '~'));
}

interface Copying {
  recursive?: boolean;
  /** A link is copied as a link. */
  keepsLinks?: boolean;
  /** A link at the target is replaced, not written through. */
  replaces?: boolean;
  /** What is at the target is left alone, or backed up. */
  keeps?: boolean;
}

export function copy(call: Call, source: string, target: string, how: Copying = {}): void {
  const kind = call.kind(source, how.keepsLinks);
  if (kind === 'folder' && !how.recursive) return;
  if (kind !== 'link' || !how.keepsLinks) call.read(source);
  const copyOf = kind ? call.resolve(source, how.keepsLinks) : undefined;
  const whole = kind === 'folder' || (!kind && how.recursive && call.kind(target) !== 'file');
  call.write(target, {
    extent: whole ? 'tree' : 'file',
    keepLastLink: how.replaces || kind === 'link',
    leaves: copyOf === undefined ? undefined : { copyOf },
    keeps: how.keeps,
  });
}

export function move(call: Call, source: string, target: string, keeps = false): void {
  const recursive = call.kind(source, true) === 'folder' || source.endsWith('/');
  copy(call, source, withoutFinalSlash(target), { recursive, keepsLinks: true, replaces: true, keeps });
  call.remove(source, recursive && isKnown(source) ? 'tree' : 'file', true);
}

export function symbolicLink(call: Call, linkTo: string, path: string, keeps = false): void {
  call.write(path, { keeps, keepLastLink: true, leaves: { linkTo } });
}

/** Whoever holds a hard link can change the file, so making one is a write to it. */
export function hardLink(call: Call, source: string, path: string): void {
  const recursive = call.kind(source) === 'folder';
  call.write(source, { inPlace: true, keepsText: true, extent: recursive ? 'tree' : 'file' });
  copy(call, source, path, { recursive, replaces: true });
}

const cp: Program = (call) => {
  const options = parseOptions(call.args, CP);
  const recursive = options.has('r', 'a');
  const keepsLinks = (recursive || options.has('P', 'd')) && !options.has('L');
  for (const [source, target] of placements(call, options)) {
    backUp(call, options, target);
    if (spares(call, options, target)) call.write(target, { keepsText: true });
    else if (options.has('s')) symbolicLink(call, source, target);
    else if (options.has('l')) hardLink(call, source, target);
    else
      copy(call, source, target, {
        recursive,
        keepsLinks,
        replaces: options.has('remove-destination'),
        keeps: backsUp(options),
      });
  }
  call.print('');
};

const mv: Program = (call) => {
  const options = parseOptions(call.args, `${PLACING} update=?`);
  for (const [source, target] of placements(call, options)) {
    backUp(call, options, target);
    move(call, source, target, backsUp(options) || spares(call, options, target));
  }
  call.print('');
};

const ln: Program = (call) => {
  const spec = `${PLACING} s|symbolic r|relative n|h|no-dereference`;
  const typed = parseOptions(call.args, spec);
  const options = typed.operands.length === 1 && !typed.has('t') ? parseOptions([...call.args, '.'], spec) : typed;
  for (const [source, target] of placements(call, options, options.has('n'))) {
    backUp(call, options, target);
    if (!options.has('s')) hardLink(call, source, target);
    else
      symbolicLink(
        call,
        options.has('r') ? (call.resolve(source) ?? somewhereUnder(source)) : source,
        target,
        !options.has('f'),
      );
  }
};

const install: Program = (call) => {
  const options = parseOptions(call.args, `${PLACING} d|directory m|mode= o|owner= g|group= strip strip-program=`);
  if (options.has('d')) {
    for (const path of options.operands) makeFolder(call, path);
    return;
  }
  for (const [source, target] of placements(call, options)) {
    backUp(call, options, target);
    copy(call, source, target, { replaces: true });
  }
};

export const COPIERS: Programs = {
  'cp gcp': cp,
  'mv gmv': mv,
  'ln gln link': ln,
  'install ginstall': install,
};
