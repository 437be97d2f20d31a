// The registration of a client that reads its hooks from a file in the project.
import { rmSync } from 'node:fs';
import { tryGit } from '../../git/run';
import { readTyped } from '../../state/policy-file';
import { failed, type Result } from '../../support/diagnosis';
import { realDisk } from '../../support/disk';
import { type Installed, type Removed, removeFile, rewrite } from '../../support/file-change';
import { writeAtomically } from '../../support/files';
import { Problem } from '../../support/problem';
import { system } from '../../support/system/system';
import type { Registration } from '../client';
import { CLIENTS } from '../table';
import { checkVersion } from '../version';
import { demandSound, type HookFile, isComplete, ourLines, withOurHooks, withoutOurHooks } from './hook-file';
import { keepCopy } from './kept-copy';
import { checkAge, proveRefusal, type Trial } from './proof';

interface HookedClient extends Pick<Trial, 'eventOf' | 'reasonIn'> {
  file: HookFile;
  /** The event before a tool call. */
  before: string;
  /** The step that is the person's once the hooks are written. */
  trustStep: string;
  /** Asked once the program is known to be there. */
  checkTrust(root: string, worktrees: readonly string[]): Result[] | Promise<Result[]>;
}

export function registrationIn(client: HookedClient): Registration {
  const { file } = client;
  return {
    register: (root) => [register(root, client)],
    unregister: (root) => unregister(root, file),
    isRegistered: (root) => ourLines(realDisk.text(`${root}/${file.path}`), file).length > 0,
    async checkClient(root, worktrees) {
      const version = await checkVersion(file.client, root);
      const isThere = system().findProgram(CLIENTS[file.client].program) !== undefined;
      return [version, ...(isThere ? await client.checkTrust(root, worktrees) : [])];
    },
    checkGuard: (root) => checkGuard(root, client),
  };
}

export function readHookFile(root: string, file: HookFile): string | undefined {
  const text = readTyped(`${root}/${file.path}`);
  if (!text?.trim()) return undefined;
  demandSound(text, file, `${root}/${file.path}`);
  return text;
}

export function notRegistered({ client, path }: HookFile): Problem {
  const fact = `mault's hooks are not registered with ${CLIENTS[client].title}, or not all: see ${path}`;
  return new Problem(fact, `Run mault init --host ${client}.`);
}

export function isTracked(root: string, path: string): boolean {
  return Boolean(tryGit(root, ['ls-files', '--', path]));
}

/** Writes files into a worktree's folder such that git sees none of them. False when the project has its own ignore file there. */
export function lend(worktree: string, folder: string, files: Readonly<Record<string, string>>): boolean {
  if (isTracked(worktree, `${folder}/.gitignore`)) return false;
  const ignored = ['.gitignore', ...Object.keys(files)].map((name) => `/${name}\n`).join('');
  for (const [name, text] of Object.entries({ '.gitignore': ignored, ...files })) {
    // Set-up may have left a link to the main checkout's file.
    rmSync(`${worktree}/${folder}/${name}`, { force: true });
    writeAtomically(`${worktree}/${folder}/${name}`, text);
  }
  return true;
}

function register(root: string, { file, trustStep: note }: HookedClient): Installed {
  const { path } = file;
  const before = readHookFile(root, file);
  keepCopy();
  const after = withOurHooks(before, file);
  if (after === before) return { path, outcome: 'kept', note };
  rewrite(`${root}/${path}`, after);
  return { path, outcome: before === undefined ? 'written' : 'updated', note };
}

function unregister(root: string, file: HookFile): Removed[] {
  const { path } = file;
  if (ourLines(realDisk.text(`${root}/${path}`), file).length === 0) return [];
  const after = withoutOurHooks(readHookFile(root, file) ?? '', file);
  if (after === undefined) removeFile(root, path);
  else rewrite(`${root}/${path}`, after);
  return [{ path, outcome: after === undefined ? 'removed' : 'updated', note: 'the hooks are no longer registered' }];
}

async function checkGuard(root: string, { file, before, eventOf, reasonIn }: HookedClient): Promise<Result[]> {
  const text = readHookFile(root, file);
  const [line] = ourLines(text, file, before);
  const { message, cure } = notRegistered(file);
  if (!line || !isComplete(text, file)) return [failed(message, cure)];
  const name = `the hook in ${file.path}`;
  const proof = await proveRefusal({ name, command: [...system().hookShell, line], eventOf, reasonIn, cure });
  return proof.status === 'ok' ? [proof, ...checkAge(undefined, cure)] : [proof];
}
