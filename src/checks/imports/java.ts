import { groupBy } from '../../support/group-by';
import { stemOf } from '../code/kinds';
import { familyOf } from '../code/languages';
import type { Resolve, Sources } from './sources';

/** By the package that each file declares, since Kotlin's folders need not follow it. */
export function javaImports(sources: Sources): Resolve {
  const packages = groupBy(
    [...sources.files].filter((file) => familyOf(file) === 'java'),
    (file) => /^package\s+([\w.]+)/m.exec(sources.text(file))?.[1] ?? '',
  );
  const root = sharedStart([...packages.keys()].filter(Boolean));
  return (_, { module }) => {
    const unfound = root.length > 1 && module.startsWith(`${root.join('.')}.`) ? [] : undefined;
    const parts = module.split('.');
    // What follows the class is one of its members or inner classes; a wildcard leaves an empty last part.
    for (let length = parts.length - 1; length > 0; length--) {
      const [files, name = ''] = [packages.get(parts.slice(0, length).join('.')), parts[length]];
      if (!files) continue;
      if (name === '') return files;
      const named = files.filter((file) => stemOf(file) === name);
      if (named.length > 0) return named;
      if (/^[a-z]/.test(name) && length < parts.length - 1) return unfound;
      const declares = new RegExp(
        `\\b(?:class|interface|object|enum|record|fun|val|typealias) (?:\\S+[. ])?${name}\\b`,
      );
      return files.filter((file) => declares.test(sources.text(file)));
    }
    return unfound;
  };
}

/** The package that holds all of `names`, in parts. */
function sharedStart(names: string[]): string[] {
  const [first = [], ...others] = names.map((name) => name.split('.'));
  const end = first.findIndex((part, at) => others.some((other) => other[at] !== part));
  return end === -1 ? first : first.slice(0, end);
}
