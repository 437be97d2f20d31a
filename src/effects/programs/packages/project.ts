// Which manifests and lockfiles a change of packages rewrites.
import { childOf, nameOf, parentOf } from '../../../support/paths';
import { fitsWildcard } from '../../../support/syntax/wildcard';
import type { Destination } from '../../effect';
import { BUILD_OUTPUT, DEPENDENCIES, filesUnder } from '../../listing';
import { type Records, recordsOf } from '../../manifests';
import type { Call } from '../program';

/**
 * The project at or above `folder`. `members` names those of its workspace that are meant instead, by name or by
 * path; `*` is all of them.
 */
export function project(call: Call, folder = '.', members: readonly string[] = []): Destination | undefined {
  const path = call.resolve(folder);
  const records = recordsOf(call.name);
  if (path === undefined) return undefined;
  return { path, is: 'project', files: records && (() => filesOf(call.in(path), records, members)) };
}

function filesOf(call: Call, records: Records, members: readonly string[]): string[] | undefined {
  const { disk, git } = call.world;
  const top = git.checkoutOf(call.cwd ?? '/');
  const folders = [call.cwd ?? '/'];
  for (const folder of folders) if (folder !== top && parentOf(folder) !== folder) folders.push(parentOf(folder));
  const named = (folder: string, patterns: string) =>
    disk
      .list(folder)
      .filter((name) => patterns.split(' ').some((pattern) => fitsWildcard(pattern, name)))
      .map((name) => childOf(folder, name));
  const nearest = folders.find((folder) => named(folder, records.manifest).length > 0);
  if (nearest === undefined) return undefined;
  const holdsWorkspace = (folder: string) =>
    named(folder, `${records.manifest} pnpm-workspace.yaml`).some((file) =>
      records.workspace?.test(disk.text(file) ?? ''),
    );
  const hasOwnLock = named(nearest, records.lockfiles).length > 0;
  const root = (!hasOwnLock && folders.find(holdsWorkspace)) || nearest;
  const chosen = members.map((member) => manifestsOf(call, root, records, member));
  if (chosen.some((files) => files.length === 0)) return undefined;
  // .NET may keep the versions for all projects in one file.
  const central = call.name === 'dotnet' ? folders.flatMap((folder) => named(folder, 'Directory.Packages.props')) : [];
  const manifests = members.length > 0 ? chosen.flat() : named(nearest, records.manifest);
  return [...new Set([...manifests, ...central.slice(0, 1), ...named(root, records.lockfiles)])];
}

function manifestsOf(call: Call, root: string, { manifest }: Records, member: string): string[] {
  const { disk } = call.world;
  const { files } = filesUnder(disk, root, (name) => DEPENDENCIES.test(name) || BUILD_OUTPUT.test(name));
  const folders = [call.resolve(member), call.resolve(childOf(root, member))];
  return files.filter((file) => {
    if (nameOf(file) !== manifest) return false;
    const [, name = ''] = /^[\s{]*"?name"?\s*[:=]\s*"([^"]+)"/m.exec(disk.text(file) ?? '') ?? [];
    const isNamed = [name, nameOf(name)].some((spelling) => fitsWildcard(member, spelling));
    return isNamed || folders.some((folder) => folder !== undefined && fitsWildcard(folder, parentOf(file)));
  });
}
