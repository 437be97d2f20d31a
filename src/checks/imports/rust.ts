import { posix } from 'node:path';
import { folderOf, foldersAbove, stemOf } from '../code/kinds';
import { filesNamed, firstOf, type Resolve, type Sources } from './sources';

/** A module is named here by the folder that would hold its children. */
export function rustImports(sources: Sources): Resolve {
  const fileOf = (module: string) =>
    firstOf(sources, [`${module}.rs`, ...['mod', 'lib', 'main'].map((name) => posix.join(module, `${name}.rs`))]);
  const crates = new Map(
    filesNamed(sources, /^Cargo\.toml$/).flatMap((file) => {
      const names = sources.text(file).matchAll(/^\[(?:package|lib)\](?:\n(?!\[).*)*?\nname\s*=\s*["']([\w-]+)/gm);
      return [...names].map(([, name = '']) => [name.replaceAll('-', '_'), posix.join(folderOf(file), 'src')] as const);
    }),
  );
  const rootOf = (file: string) =>
    foldersAbove(file).find(
      (folder) =>
        firstOf(
          sources,
          ['lib.rs', 'main.rs'].map((name) => posix.join(folder, name)),
        ).length > 0,
    );

  const mayOffer = (file: string, name: string) =>
    [name, '::*', 'include!'].some((sign) => sources.text(file).includes(sign));
  const resolve = (file: string, [first = '', ...rest]: string[]): string[] | undefined => {
    const own = /^(?:mod|lib|main)$/.test(stemOf(file)) ? folderOf(file) : file.replace(/\.rs$/, '');
    const isRelative = first === 'self' || first === 'super' || fileOf(posix.join(own, first)).length > 0;
    let module = first === 'crate' ? (rootOf(file) ?? folderOf(file)) : isRelative ? own : crates.get(first);
    if (module === undefined) return undefined;
    // The path runs through modules, and then on into the items of the last one.
    const steps = isRelative ? [first, ...rest] : rest;
    for (const [at, step] of steps.entries()) {
      const next: string = step === 'self' ? module : posix.join(module, step === 'super' ? '..' : step);
      // The last step may be a macro, which any module can put at the top of its crate.
      if (fileOf(next).length === 0)
        return fileOf(module).filter((file) => at === steps.length - 1 || mayOffer(file, step));
      module = next;
    }
    return fileOf(module);
  };

  return (file, { module, names }) => {
    const results = (names.length > 0 ? names : ['']).map((name) =>
      resolve(file, (module + name).split('::').filter(Boolean)),
    );
    return results.some(Boolean) ? results.flatMap((targets) => targets ?? []) : undefined;
  };
}
