import { CLIENT_NAMES, CLIENTS, userFolderOf } from '../hosts/table';
import { realPath } from '../support/disk';
import { isWithin, parentOf, relativeTo } from '../support/paths';
import type { Context } from './context';

type Location =
  { kind: 'scratch' } | { kind: 'own'; path: string } | { kind: 'checkout'; root: string } | { kind: 'outside' };

const DEVICE = /^(\/dev\/(null|zero|full|tty|u?random|std(in|out|err)|fd\/\d+)|\/proc\/self\/fd\/\d+)$/;

/** Whose a path is. Of the folders that hold it, the innermost decides: a checkout in /tmp is no scratch. */
export function locationOf(path: string, context: Context): Location {
  const { world, root } = context;
  if (DEVICE.test(path) || (world.style.windows && /\/nul$/i.test(path))) return { kind: 'scratch' };
  const holds = (folder: string) => isWithin(folder, path, world.style);
  const depthOf = (folders: string[]) => Math.max(-1, ...folders.filter(holds).map(({ length }) => length));
  const nearest = world.git.checkoutOf(world.disk.kind(path) === 'folder' ? path : parentOf(path));
  const own = relativeTo(root, path, world.style);
  const isNested = nearest !== undefined && nearest.length > root.length;
  if (own !== undefined && !(isNested && isWorktree(nearest, context))) return { kind: 'own', path: own };
  const checkout = nearest !== undefined && !context.isThrowaway(nearest) ? nearest : undefined;
  if (depthOf(scratchFolders(context)) > depthOf([world.home, checkout ?? world.home])) return { kind: 'scratch' };
  return checkout === undefined ? { kind: 'outside' } : { kind: 'checkout', root: checkout };
}

/** A submodule belongs to the checkout around it; a worktree is somebody's own. */
function isWorktree(root: string, { world }: Context): boolean {
  return /[\\/]worktrees[\\/][^\\/]+$/.test(world.disk.text(`${root}/.git`)?.trim() ?? '');
}

function scratchFolders(context: Context): string[] {
  const listed = context.policy.safety.scratch;
  const kept = listed.filter((folder) => !folder.startsWith('!') && !listed.includes(`!${folder}`));
  return [context.world.temp, ...kept.map((folder) => machinePath(folder, context))];
}

/** The real path of one that a policy writes with ~/ or /. */
export function machinePath(listed: string, { world }: Context): string {
  const [, top = '', rest = ''] = /^~\/([^/]+)(.*)$/s.exec(listed) ?? [];
  const client = CLIENT_NAMES.find((name) => CLIENTS[name].folder === top);
  const expanded = client
    ? userFolderOf(client, world.env, world.home) + rest
    : listed.replace(/^~(?=\/|$)/, () => world.home);
  return realPath(world, world.home, expanded);
}
