import { posix } from 'node:path';
import { folderOf, foldersAbove } from '../code/kinds';
import { ScriptAliases } from './aliases';
import type { Resolve, Sources } from './sources';

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.d.ts', '.vue', '.svelte'];
/** Frameworks define these in files that they generate, and no package can have such a name. */
const CUSTOMARY_ALIAS = /^(?:(?:~~?|@@?)\/|[$#](?=(?:lib|shared|server)\b))/;

export function scriptImports(sources: Sources): Resolve {
  const aliases = new ScriptAliases(sources);
  const load = (bases: string[]): string[] => {
    for (const base of bases) {
      // TypeScript writes ./cart.js for cart.ts.
      for (const stem of [base, base.replace(/\.[cm]?jsx?$/, ''), base === '.' ? 'index' : `${base}/index`]) {
        const ending = ENDINGS.find((one) => sources.files.has(stem + one));
        if (ending !== undefined) return [stem + ending];
      }
    }
    return [];
  };
  return (file, found) => {
    const module = found.module.replace(/\?.*/, '');
    if (module.startsWith('.')) {
      const base = posix.join(folderOf(file), module).replace(/\/$/, '');
      return load([base, ...aliases.entriesOf(base)]);
    }
    const rest = module.replace(CUSTOMARY_ALIAS, '');
    const roots =
      rest === module ? [] : foldersAbove(file).flatMap((folder) => [`${folder}/src`, `${folder}/app`, folder]);
    const targets = load([...aliases.expand(file, module), ...roots.map((root) => posix.join(root, rest))]);
    return targets.length > 0 || roots.length > 0 || aliases.claims(file, module) ? targets : undefined;
  };
}
