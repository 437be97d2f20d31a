// Which files a formatter takes up when it is given a folder.
import type * as Globs from '../../../support/glob-libraries';
import { loadBundle } from '../../../support/package';
import { childOf, nameOf, relativeTo } from '../../../support/paths';
import { DEPENDENCIES, filesUnder } from '../../listing';
import { type Call, isKnown } from '../program';

export interface Taste {
  /** The endings of the files that it takes up, without the dot; `*` for any. */
  endings: string;
  /** Files in its working folder that list, as .gitignore does, what it leaves alone. */
  ignoreFiles?: readonly string[];
  /** More such lines. */
  excluded?: readonly string[];
}

const SCRIPTS = 'js jsx mjs cjs ts tsx mts cts vue svelte astro';
const STYLES = 'css scss sass less pcss';

export const ENDINGS = {
  scripts: SCRIPTS,
  styles: `${STYLES} html vue svelte`,
  web: `${SCRIPTS} ${STYLES} json jsonc json5 html htm graphql gql`,
  prose: 'md mdx markdown',
  python: 'py pyi pyw ipynb',
};

/** A file is changed where it lies; of a folder, the files that are to the formatter's taste. */
export function format(call: Call, path: string, taste: Taste): void {
  const folder = call.kind(path) === 'folder' ? call.resolve(path) : undefined;
  if (folder === undefined) {
    const file = taste.ignoreFiles || taste.excluded?.length ? call.resolve(path) : undefined;
    if (file === undefined || !leftAlone(call, taste)(file)) call.write(path, { inPlace: true, keeps: true });
    return;
  }
  let listed: { files: string[] | undefined } | undefined;
  const touches = () => {
    listed ??= { files: filesFor(call, folder, taste) };
    return listed.files;
  };
  call.write(path, { inPlace: true, extent: 'tree', touches });
}

/** A formatter that expands a glob itself follows no link below the glob's start. */
export function matchesOf(call: Call, pattern: string): string[] {
  const paths = call.glob(pattern);
  if (paths[0] === pattern) return paths;
  const start = pattern.slice(0, pattern.lastIndexOf('/', pattern.search(/[*?{[]/)) + 1);
  const real = call.resolve(start || '.');
  const isDirect = (path: string) => call.resolve(path) === childOf(real ?? '', path.slice(start.length));
  return paths.filter((path) => !isKnown(path) || path.includes('..') || !pattern.includes('**') || isDirect(path));
}

function filesFor(call: Call, folder: string, taste: Taste): string[] | undefined {
  const isLeftAlone = leftAlone(call, taste);
  const skips = (name: string, path: string) => DEPENDENCIES.test(name) || isLeftAlone(`${path}/`);
  const { files, isWhole } = filesUnder(call.world.disk, folder, skips);
  const endings = taste.endings.split(/\s+/);
  const hasEnding = (path: string) => endings.includes('*') || endings.includes(nameOf(path).replace(/.*\./s, ''));
  return isWhole ? files.filter((path) => hasEnding(path) && !isLeftAlone(path)) : undefined;
}

const tests = new WeakMap<Taste, (path: string) => boolean>();

function leftAlone(call: Call, taste: Taste): (path: string) => boolean {
  const known = tests.get(taste);
  if (known) return known;
  const { cwd, world } = call;
  const lines = [...(taste.ignoreFiles ?? []).flatMap((file) => call.text(file) ?? []), ...(taste.excluded ?? [])];
  const rules =
    lines.length > 0
      ? loadBundle<typeof Globs>('globs').ignore({ ignorecase: false, allowRelativePaths: true })
      : undefined;
  rules?.add(lines.filter(isKnown).join('\n'));
  const test = (path: string) => {
    const inside = rules && cwd && relativeTo(cwd, path, world.style);
    return Boolean(inside && rules.ignores(inside));
  };
  tests.set(taste, test);
  return test;
}
