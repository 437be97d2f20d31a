import { posix } from 'node:path';
import { folderOf, foldersAbove } from '../code/kinds';
import { filesNamed, firstOf, type Resolve, type Sources } from './sources';

export function pythonImports(sources: Sources): Resolve {
  const isPackage = (folder: string) => sources.files.has(`${folder}/__init__.py`);
  const projects = ['.', ...filesNamed(sources, /^(?:pyproject\.toml|setup\.py)$/).map(folderOf)];
  const installed = projects.flatMap((folder) => [folder, `${folder}/src`]);
  return (file, { module, names }) => {
    const dots = /^\.*/.exec(module)?.[0].length ?? 0;
    const path = module.slice(dots).replaceAll('.', '/');
    const roots =
      dots > 0
        ? [posix.join(folderOf(file), '../'.repeat(dots - 1))]
        : [...foldersAbove(file).filter((folder) => !isPackage(folder)), ...installed];
    const load = (name: string) =>
      firstOf(
        sources,
        roots
          .map((root) => posix.join(root, path, name))
          .flatMap((stem) => [`${stem}.py`, posix.join(stem, '__init__.py')]),
      );
    // In `from shop import cart`, cart is a module if there is one, and else a name in shop.
    const targets = (names.length > 0 ? names : ['']).flatMap((name) => [...load(name), ...load('')].slice(0, 1));
    const [top = ''] = path.split('/', 1);
    return targets.length > 0 || dots > 0 || roots.some((root) => isPackage(posix.join(root, top)))
      ? targets
      : undefined;
  };
}
