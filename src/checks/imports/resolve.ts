// From an import to the files of the project that it loads.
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
  return (file, found) => {
    const family = familyOf(file) ?? '';
    if (!started.has(family)) started.set(family, FAMILIES.get(family)?.(sources));
    return started.get(family)?.(file, found);
  };
}
