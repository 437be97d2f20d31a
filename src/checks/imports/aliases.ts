import { posix } from 'node:path';
import { parse } from 'jsonc-parser/lib/esm/main.js';
import * as z from 'zod/mini';
import { folderOf } from '../code/kinds';
import { filesNamed, type Sources } from './sources';

const TsConfig = z.object({
  compilerOptions: z.object({
    baseUrl: z.optional(z.string()),
    paths: z.optional(z.record(z.string(), z.array(z.string()))),
  }),
});
const Package = z.object({
  name: z.optional(z.string()),
  main: z.optional(z.unknown()),
  exports: z.optional(z.unknown()),
  imports: z.catch(z.record(z.string(), z.unknown()), {}),
});

const BUILT = /^(?:dist\w*|build|lib|out|esm|cjs)\/(?:(?:esm|cjs|types|src)\/)?/;
const SOURCE_FOLDERS = ['src', 'source', '.', 'lib'];

/** A name that starts with `prefix` stands for a path, for the files under `scope`. `*` is the rest of the name. */
interface Alias {
  scope: string;
  prefix: string;
  isExact: boolean;
  targets: string[];
}

/** The names that `paths` and `baseUrl` in a tsconfig give to folders, and those of the project's own packages. */
export class ScriptAliases {
  private readonly aliases: Alias[];
  private readonly entries = new Map<string, string[]>();

  constructor(sources: Sources) {
    const configs = filesNamed(sources, /^[jt]sconfig(?:\.\w+)?\.json$/);
    this.aliases = [
      ...configs.flatMap((file) => configAliases(folderOf(file), parse(sources.text(file)))),
      ...filesNamed(sources, /^package\.json$/).flatMap((file) =>
        this.ofPackage(folderOf(file), parse(sources.text(file))),
      ),
    ].sort((a, b) => b.scope.length - a.scope.length || b.prefix.length - a.prefix.length);
  }

  expand(file: string, module: string): string[] {
    return this.matching(file, module).flatMap(({ prefix, targets }) =>
      targets.map((target) => posix.normalize(target.replace('*', () => module.slice(prefix.length)))),
    );
  }

  /** Whether the name can only be the project's. Under `baseUrl`, any name may be a dependency's too. */
  claims(file: string, module: string): boolean {
    return this.matching(file, module).some(({ prefix }) => prefix !== '');
  }

  /** What an import of the package in `folder` may load. */
  entriesOf(folder: string): string[] {
    return this.entries.get(folder) ?? [];
  }

  private matching(file: string, module: string): Alias[] {
    return this.aliases.filter(
      ({ scope, prefix, isExact }) =>
        file.startsWith(scope) && (isExact ? module === prefix : module.startsWith(prefix)),
    );
  }

  private ofPackage(folder: string, json: unknown): Alias[] {
    const { name, main, exports, imports = {} } = Package.safeParse(json).data ?? {};
    const targetsOf = (value: unknown) => pathsIn(value).flatMap((path) => sourcesOf(folder, path));
    const subpaths = Object.entries(exports ?? {}).filter(([key]) => key.startsWith('.'));
    const whole = subpaths.length > 0 ? subpaths.find(([key]) => key === '.')?.[1] : exports;
    this.entries.set(folder, targetsOf([whole, main, 'dist/index']));
    const inner = Object.entries(imports).map(([key, value]) => aliasOf(folder, key, targetsOf(value)));
    if (!name) return inner;
    return [
      ...inner,
      aliasOf('.', name, this.entriesOf(folder)),
      ...subpaths.map(([key, value]) => aliasOf('.', name + key.slice(1), targetsOf(value))),
      aliasOf('.', `${name}/*`, targetsOf('dist/*')),
    ];
  }
}

function aliasOf(folder: string, name: string, targets: string[]): Alias {
  return {
    scope: folder === '.' ? '' : `${folder}/`,
    prefix: name.replace(/\*.*/, ''),
    isExact: !name.includes('*'),
    targets,
  };
}

function configAliases(folder: string, json: unknown): Alias[] {
  const { baseUrl, paths = {} } = TsConfig.safeParse(json).data?.compilerOptions ?? {};
  return Object.entries(baseUrl === undefined ? paths : { '*': ['*'], ...paths }).map(([name, targets]) =>
    aliasOf(
      folder,
      name,
      targets.map((target) => posix.join(folder, baseUrl ?? '.', target)),
    ),
  );
}

/** Under whatever conditions a manifest gives them. */
function pathsIn(value: unknown): string[] {
  if (typeof value === 'string') return /\.d\.[cm]?ts$/.test(value) ? [] : [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(pathsIn) : [];
}

/** A manifest names what is built; this is what it may be built from. */
function sourcesOf(folder: string, written: string): string[] {
  const path = posix.normalize(written);
  const roots = BUILT.test(path) ? SOURCE_FOLDERS : [];
  return [posix.join(folder, path), ...roots.map((root) => posix.join(folder, root, path.replace(BUILT, '')))];
}
