// From an import to the files of the project that it loads.
import { folderOf } from '../code/kinds';
import { familyOf } from '../code/languages';
import { goImports } from './go';
import { javaImports } from './java';
import { pythonImports } from './python';
import { rustImports } from './rust';
import { scriptImports } from './script';
import type { Resolve, Sources } from './sources';

const FAMILIES = new Map<string, (sources: Sources) => Resolve>([
  ['javascript', scriptImports],
  ['python', pythonImports],
  ['go', goImports],
  ['rust', rustImports],
  ['java', javaImports],
]);

export function hasResolver(file: string): boolean {
  return FAMILIES.has(familyOf(file) ?? '');
}

/** A language's manifests are read when its first import is. */
export function resolverOf(sources: Sources): Resolve {
  const started = new Map<string, Resolve | undefined>();
  const known = new Map<string, string[] | undefined>();
  return (file, found) => {
    const family = familyOf(file) ?? '';
    if (!started.has(family)) started.set(family, FAMILIES.get(family)?.(sources));
    // Only in Rust does the name of the file matter, and not just its folder.
    const key = `${family} ${family === 'rust' ? file : folderOf(file)} ${found.module} ${found.names}`;
    if (!known.has(key)) known.set(key, started.get(family)?.(file, found));
    return known.get(key);
  };
}
