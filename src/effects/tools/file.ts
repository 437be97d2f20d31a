import { posix } from 'node:path';
import { realPath } from '../../support/disk';
import { portable } from '../../support/paths';
import type { FileEffect } from '../effect';
import type { World } from '../world';

/**
 * For a path given to a tool, which expands `~` itself. After a link, `..` leads to one place for the kernel and to
 * another for a tool that tidies the path first; then there are two effects, the kernel's first.
 */
export function fileEffects(kind: FileEffect['kind'], typed: string, world: World): FileEffect[] {
  const home = typed
    .trim()
    .replace(/^file:\/\//, '')
    .replace(/^~(?=$|[\\/])/, () => world.home);
  const spelled = portable(home, world.style);
  const spellings = spelled.includes('..') ? [spelled, posix.normalize(spelled)] : [spelled];
  const paths = new Set(spellings.map((path) => realPath(world, world.cwd, path, kind === 'delete')));
  return [...paths].map((path) => {
    const found = world.disk.kind(path);
    const [creates, wipes] = [kind === 'write' ? !found : undefined, (kind !== 'read' && Boolean(found)) || undefined];
    return { kind, path, extent: found === 'folder' ? 'tree' : 'file', creates, wipes };
  });
}
