import { posix } from 'node:path';
import { groupBy } from '../../support/group-by';
import { folderOf } from '../code/kinds';
import { filesNamed, type Resolve, type Sources } from './sources';

/** An import loads every file of a package. */
export function goImports(sources: Sources): Resolve {
  const packages = groupBy(filesNamed(sources, /(?<!_test)\.go$/), folderOf);
  const modules = filesNamed(sources, /^go\.mod$/)
    .map((file) => ({ folder: folderOf(file), name: /^module\s+"?([^\s"]+)/m.exec(sources.text(file))?.[1] ?? '' }))
    .sort((a, b) => b.name.length - a.name.length);
  return (_, { module }) => {
    const own = modules.find(({ name }) => `${module}/`.startsWith(`${name}/`));
    return own && (packages.get(posix.join(own.folder, module.slice(own.name.length))) ?? []);
  };
}
