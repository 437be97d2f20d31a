import type * as Globs from '../support/glob-libraries';
import { loadBundle } from '../support/package';

const WILDCARD = /[*?{]/;

/** One spelling for a glob as people type it: with backslashes, `./`, a leading or a trailing slash. */
export function normalizeGlob(typed: string): string {
  const [, minus = '', body = ''] = /^(!?)\s*(.*)$/s.exec(composed(typed.trim())) ?? [];
  // Beside forward slashes, a backslash before a bracket is an escape, which zones do not need.
  const slashed = (body.includes('/') ? body.replace(/\\([()[\]])/g, '$1') : body).replaceAll('\\', '/');
  const names = slashed.split('/').filter((name) => name !== '' && name !== '.');
  const last = names.at(-1);
  if (last === undefined || (slashed.endsWith('/') && last !== '**' && WILDCARD.test(last))) names.push('**');
  return minus + names.join('/');
}

/** The folders at the start of a glob that hold no wildcard; all of it when it has none. */
export function fixedPart(glob: string): string {
  const at = glob.search(WILDCARD);
  return at === -1 ? glob : glob.slice(0, Math.max(0, glob.lastIndexOf('/', at)));
}

/** A set of paths, relative to a checkout's root, given by normalized globs. `!` subtracts, wherever it stands. */
export class Zone {
  /** By sign and fixed part, so that a path meets only the globs that begin in one of its folders. */
  private byStart: Map<string, string[]> | undefined;

  constructor(
    private readonly globs: readonly string[],
    private readonly ignoreCase = false,
  ) {}

  has(path: string): boolean {
    const folded = this.fold(path);
    const fits = (glob: string) => matches(glob, folded);
    return this.above(folded, '').some(fits) && !this.above(folded, '!').some(fits);
  }

  /** Whether anything under `folder` could be in the zone. */
  reachesInto(folder: string): boolean {
    const folded = this.fold(folder);
    const isCutOut = this.above(folded, '!').some((glob) => covers(glob, folded));
    return !isCutOut && this.all('').some((glob) => reaches(glob, folded));
  }

  /** Whether everything that could ever lie under `folder` is in the zone. */
  coversTree(folder: string): boolean {
    const folded = this.fold(folder);
    const isCovered = this.above(folded, '').some((glob) => covers(glob, folded));
    return isCovered && !this.all('!').some((glob) => reaches(glob, folded));
  }

  /** Those that add, or those that subtract, without their sign. */
  private all(sign: Sign): string[] {
    const signed = this.globs.filter((glob) => signOf(glob) === sign);
    return signed.map((glob) => this.fold(glob.slice(sign.length)));
  }

  /** Of `all`, those whose fixed part is `path` or a folder that holds it. */
  private above(path: string, sign: Sign): string[] {
    this.byStart ??= this.sortedByStart();
    const found: string[] = [];
    for (let folder = path; ; folder = folder.slice(0, Math.max(0, folder.lastIndexOf('/')))) {
      found.push(...(this.byStart.get(`${sign}/${folder}`) ?? []));
      if (folder === '') return found;
    }
  }

  private sortedByStart(): Map<string, string[]> {
    const byStart = new Map<string, string[]>();
    for (const sign of ['', '!'] as const) {
      for (const glob of this.all(sign)) {
        const start = `${sign}/${fixedPart(glob)}`;
        byStart.set(start, [...(byStart.get(start) ?? []), glob]);
      }
    }
    return byStart;
  }

  private fold(text: string): string {
    return composed(this.ignoreCase ? text.toLowerCase() : text);
  }
}

type Sign = '' | '!';

function signOf(glob: string): Sign {
  return glob.startsWith('!') ? '!' : '';
}

/** One form for accented letters. Plain ASCII is spared the loading of Unicode's tables. */
function composed(text: string): string {
  return Buffer.byteLength(text) === text.length ? text : text.normalize('NFC');
}

function isUnder(folder: string, path: string): boolean {
  return folder === '' || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'));
}

function matches(glob: string, path: string): boolean {
  const fixed = fixedPart(glob);
  if (!isUnder(fixed, path)) return false;
  if (isWholeFolder(glob, fixed)) return true;
  return holdsPlainParts(glob, path) && spellings(glob).some((one) => fits(one, path) || covers(one, path));
}

function covers(glob: string, folder: string): boolean {
  const fixed = fixedPart(glob);
  if (!isUnder(fixed, folder)) return false;
  if (isWholeFolder(glob, fixed)) return true;
  if (!holdsPlainParts(glob, folder)) return false;
  return spellings(glob).some((one) => {
    const stem = one.replace(/(^|\/)\*\*(\/\*)?$/, '');
    // A glob that ends in a plain name means that folder too: packages/*/src.
    if (stem === one && /[*?][^/]*$/.test(one)) return false;
    return stem === '' || fits(stem, folder) || fits(`${stem}/**`, folder);
  });
}

function reaches(glob: string, folder: string): boolean {
  const fixed = fixedPart(glob);
  if (isUnder(folder, fixed) || covers(glob, folder)) return true;
  if (!isUnder(fixed, folder)) return false;
  const names = folder.split('/');
  return spellings(glob).some((one) => {
    const parts = one.split('/');
    const open = parts.indexOf('**');
    const depth = open === -1 ? names.length : Math.min(open, names.length);
    if (open === -1 && parts.length <= depth) return false;
    return depth === 0 || fits(parts.slice(0, depth).join('/'), names.slice(0, depth).join('/'));
  });
}

/** Whatever fits a glob has all the plain text of it, which is far cheaper to look for than the glob is to compile. */
function holdsPlainParts(glob: string, path: string): boolean {
  const plain = glob.replace(/\{[^{}]*\}/g, '*').replace(/\{.*\}/s, '*');
  // Beside an empty choice, a dot may turn out to be the name `.`, which no path has.
  return plain.split(/[*?/]/).every((part) => part === '.' || path.includes(part));
}

function isWholeFolder(glob: string, fixed: string): boolean {
  return glob === fixed || glob === '**' || glob === `${fixed}/**`;
}

// Loaded on first use: most zones are plain folders and never need it.
function micromatch(): typeof Globs {
  return loadBundle<typeof Globs>('globs');
}

/** The glob once for each choice that its braces offer. */
export function spellings(glob: string): string[] {
  if (!glob.includes('{')) return [glob];
  const tight = glob.replace(/\{[^{}]*\}/g, (choices) => choices.replace(/, +/g, ','));
  const escaped = tight.replace(/[()[\]"'`$]/g, '\\$&');
  return micromatch().braces(escaped, { expand: true }).map(normalizeGlob);
}

const compiled = new Map<string, RegExp>();

function fits(glob: string, path: string): boolean {
  let pattern = compiled.get(glob);
  if (!pattern) {
    const plain = glob.replace(/[()[\]{}|+@!^$"]/g, '\\$&').replace(/[^/]*\*\*[^/]*/g, (name) => {
      return name === '**' ? name : name.replace(/\*+/g, '*');
    });
    const options = { dot: true, nobrace: true, noextglob: true, nonegate: true, fastpaths: false, windows: false };
    pattern = new RegExp(micromatch().makeRe(plain, options).source, 's');
    compiled.set(glob, pattern);
  }
  return pattern.test(path);
}
