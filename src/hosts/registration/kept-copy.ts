// The copy of mault that clients are pointed at. It is the user's, and outlives any node_modules or version of Node.
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { listFolder, readBytes, readText, writeAtomically } from '../../support/files';
import { withMutex } from '../../support/mutex';
import { PACKAGE_ROOT } from '../../support/package';
import { system } from '../../support/system/system';

const PARTS = ['package.json', 'LICENSE', '.claude-plugin', 'agents', 'bin', 'hooks', 'policies', 'schemas', 'skills'];

/** From the user's home. */
export const USUAL_PLACE = '.local/share/mault-runtime';

export function keptRoot(): string {
  const { XDG_DATA_HOME: data } = process.env;
  return data ? join(data, 'mault-runtime') : join(homedir(), USUAL_PLACE);
}

/** Makes or refreshes it from the copy that runs this, and gives its folder. A newer one is left as it is. */
export function keepCopy(): string {
  const root = keptRoot();
  withMutex(`${root}.lock`, () => {
    const isUsable = existsSync(join(root, 'dist', 'hook.cjs'));
    if (isUsable && ageAgainstCommand(root) === 'newer') return;
    const files = filesOf(PACKAGE_ROOT);
    // File by file, since sessions may be running from it.
    for (const file of files.filter((one) => differs(root, one))) writeAtomically(join(root, file), toKeep(file) ?? '');
    for (const file of filesOf(root)) if (!files.includes(file)) rmSync(join(root, file));
    for (const file of files) if (file.endsWith('bin/mault')) chmodSync(join(root, file), 0o755);
  });
  noteNode(root);
  return root;
}

/** The plugin's folder for a client that mault opens itself. */
export function rootToLaunch(): string {
  return system().name === 'windows' ? keepCopy() : PACKAGE_ROOT;
}

/** For hooks/with-node.sh. */
export function noteNode(root: string): void {
  writeAtomically(join(root, 'dist', 'node-path'), `${process.execPath}\n`);
}

/** By version; within a version, copies that differ are told apart by when they were built. */
export function ageAgainstCommand(root: string): 'older' | 'same' | 'newer' {
  const order = versionOf(root).localeCompare(versionOf(PACKAGE_ROOT), 'en', { numeric: true });
  if (order !== 0) return order < 0 ? 'older' : 'newer';
  const code = filesOf(PACKAGE_ROOT).filter((file) => !file.endsWith('build.json'));
  if (!code.some((file) => differs(root, file))) return 'same';
  return builtAt(root) > builtAt(PACKAGE_ROOT) ? 'newer' : 'older';
}

export function versionOf(root: string): string {
  return fieldOf(join(root, 'package.json'), 'version');
}

function builtAt(root: string): string {
  return fieldOf(join(root, 'dist', 'build.json'), 'builtAt');
}

function fieldOf(path: string, key: string): string {
  return z.object({ [key]: z.string() }).safeParse(tryJson(readText(path) ?? '')).data?.[key] ?? '';
}

function differs(root: string, file: string): boolean {
  const ours = root === keptRoot() ? toKeep(file) : readBytes(join(PACKAGE_ROOT, file));
  return !ours || !readBytes(join(root, file))?.equals(ours);
}

/** Windows may have no shell that reads with-node.sh, and its PATH is the same for every program. */
function toKeep(file: string): Buffer | undefined {
  const bytes = readBytes(join(PACKAGE_ROOT, file));
  if (!bytes || system().name !== 'windows' || !file.endsWith('/plugin.json')) return bytes;
  const inShell = /"command": "set -- \\"(.+?)\\"; .*"/g;
  return Buffer.from(bytes.toString().replace(inShell, '"command": "node", "args": ["$1"]'));
}

/** What runs, by paths from `root`. */
function filesOf(root: string): string[] {
  const under = (path: string): string[] => {
    const kind = realDisk.kind(join(root, path));
    if (kind === 'folder') return listFolder(join(root, path)).flatMap((name) => under(`${path}/${name}`));
    return kind ? [path] : [];
  };
  const built = listFolder(join(root, 'dist')).filter((name) => /\.(cjs|json|txt)$/.test(name));
  return [...PARTS.flatMap(under), ...under('dist/resident'), ...built.map((name) => `dist/${name}`)];
}
