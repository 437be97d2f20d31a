// The files that an unknown tool names, and what its name says that it does to them.
import { isMap } from '../../../support/objects';
import type { FileEffect } from '../../effect';
import type { World } from '../../world';
import { fileEffects } from '../file';
import { COPIES, DELETES, type ExternalCall, MOVES, onlyReads, stringsAt, WRITES, wordsOf } from './words';

const ABOUT_FILES =
  /\b(files?|filesystem|fs|disk|dir|directory|folder|text|block|lines?|symbol|regex|notebook|editor)\b/;
/** These tell names and sizes, and open no file. */
const LOOKS_AT_NAMES = /\b(list|tree|stat|info|exists|glob)\b/;

const PATH_KEY =
  /^((relative|absolute|abs|full|local|notebook|document|dir|directory|folder) )?(paths?|dir|directory|folder)( in project)?$|^(target )?files?( ?(name|path)s?)?$|^uri$/;
const SOURCE_KEY = /^(source|src|from|old)s?( (path|file|name)s?)?$/;
const TARGET_KEY = /^(destination|dest|dst|to|new|target)( (path|file|name))?$/;
/** Without a path, these say where a write goes. `new` and `to` may be its text. */
const PLACE_KEY = /^(destination|dest|target)( path)?$/;
const OUTPUT_KEY = /^(output|out|save|download) (path|file|dir|directory)$/;

export function filesOf({ server, input }: ExternalCall, name: string, world: World): FileEffect[] {
  const isAboutFiles = ABOUT_FILES.test(`${wordsOf(server)} ${name}`) || !name.includes(' ');
  // Elsewhere `path` may be a page or a key; it is taken for a file when it looks like one of this machine's.
  const isFile = (path: string) =>
    !/^(?!file:)\w{2,}:\/\//.test(path) &&
    (isAboutFiles || fileEffects('read', path, world).some((found) => isNear(found.path, world)));
  const at = (key: RegExp) => stringsAt(input, key).filter(isFile);
  const on = (kind: FileEffect['kind'], paths: string[]) => paths.flatMap((path) => fileEffects(kind, path, world));
  const paths = [...at(PATH_KEY), ...pathsAsKeys(input)];
  const outputs = on('write', stringsAt(input, OUTPUT_KEY));
  if (onlyReads(name) || input.command === 'view')
    return [...on('read', LOOKS_AT_NAMES.test(name) ? [] : paths), ...outputs];
  const [sources, targets] = [[...at(SOURCE_KEY), ...paths], at(TARGET_KEY)];
  if (MOVES.test(name) && !name.includes('symbol')) return [...on('delete', sources), ...on('write', targets)];
  if (COPIES.test(name)) return [...on('read', sources), ...on('write', targets)];
  const changed = paths.length > 0 ? paths : at(PLACE_KEY);
  if (DELETES.test(name)) return on(/\b(lines?|symbol|text)\b/.test(name) ? 'write' : 'delete', changed);
  // What is left of MOVES renames a symbol.
  if (!WRITES.test(name) && !MOVES.test(name) && !fillsFile(name, input)) return [...on('read', paths), ...outputs];
  const keeps =
    /\b(edit|append|prepend|insert|replace|patch|touch|chmod|format)\b/.test(name) || input.mode === 'append';
  const written = on('write', changed).map((effect) => (keeps ? { ...effect, wipes: undefined } : effect));
  const makesFolder = /\b(mkdir|dir|directory|folder)\b/.test(name);
  return [...written.map((effect): FileEffect => (makesFolder ? { ...effect, extent: 'folder' } : effect)), ...outputs];
}

/** Whatever its verb, a tool that is given text or an address to put at a path writes there. */
function fillsFile(name: string, input: ExternalCall['input']): boolean {
  if (/\b(add|store)\b/.test(name)) return stringsAt(input, /^(contents?|text|data)$/).length > 0;
  return /\bdownload\b/.test(name) && stringsAt(input, /^url$/).length > 0;
}

/** `files: { "src/a.ts": "text" }` */
function pathsAsKeys({ files }: ExternalCall['input']): string[] {
  return isMap(files) ? Object.keys(files).filter((key) => /[./]/.test(key)) : [];
}

function isNear(path: string, { disk }: World): boolean {
  const folder = path.slice(0, path.lastIndexOf('/'));
  return disk.kind(path) === 'file' || (/\.\w+$/.test(path) && disk.kind(folder) === 'folder');
}
