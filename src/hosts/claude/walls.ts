// Walls in Claude Code: ours through its shell prefix, or its own sandbox if the person has that on. They cannot nest.
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { PACKAGE_ROOT } from '../../support/package';
import { shellQuote } from '../../support/text';
import type { Obstacle } from '../../walls/available';
import type { ClientNeeds } from '../../walls/session';
import type { ClientRequest, Opening, WallsPlace } from '../client';
import { find } from '../shared/arguments';
import { CLIENTS } from '../table';
import { MANAGED_FOLDERS, settingsFiles } from './settings';

const PREFIX = `${PACKAGE_ROOT}/hooks/claude-prefix.sh`;
const IN_OWN_FOLDER = `agents commands hooks launch.json loop.md output-styles routines scheduled_tasks.json settings.json
  settings.local.json skills workflows`;
const AT_THE_TOP = `.bash_profile .bashrc .gitconfig .gitmodules .idea .mcp.json .profile .ripgreprc .vscode .zprofile
  .zshrc`;
const PLACEHOLDERS = [...AT_THE_TOP.split(/\s+/), ...IN_OWN_FOLDER.split(/\s+/).map((name) => `.claude/${name}`)];

function lenient<Field extends z.ZodMiniType>(field: Field) {
  return z.catch(z.optional(field), undefined);
}

const list = lenient(z.array(z.unknown()));
const settingsSchema = z.object({
  env: lenient(z.record(z.string(), z.unknown())),
  sandbox: lenient(
    z.looseObject({
      enabled: lenient(z.boolean()),
      excludedCommands: list,
      filesystem: lenient(z.looseObject({ denyWrite: list, denyRead: list })),
    }),
  ),
});

type Settings = z.output<typeof settingsSchema>;

function read(files: readonly string[]): Settings[] {
  return files.flatMap((file) => settingsSchema.safeParse(tryJson(realDisk.text(file) ?? '')).data ?? []);
}

function managedSettings(): Settings[] {
  const inFolder = (folder: string) =>
    realDisk
      .list(folder)
      .sort()
      .map((name) => `${folder}/${name}`);
  return read(
    MANAGED_FOLDERS.flatMap((folder) => [
      `${folder}/managed-settings.json`,
      ...inFolder(`${folder}/managed-settings.d`),
    ]),
  );
}

/** A later one outranks an earlier. */
function layersOf({ options, settings }: ClientRequest, { root, main }: WallsPlace): Settings[] {
  const sources = find(options, '--setting-sources')?.values[0] ?? 'user,project,local';
  const [user = '', project = '', local = ''] = settingsFiles(root);
  const named = { user: [user], project: [project], local: [...settingsFiles(main).slice(-1), local] };
  const files = Object.entries(named).flatMap(([source, paths]) => (sources.includes(source) ? paths : []));
  return [...read(files), settingsSchema.parse(settings ?? {}), ...managedSettings()];
}

function variableIn(layers: readonly Settings[], name: string): string | undefined {
  const value = layers.findLast(({ env }) => env?.[name] !== undefined)?.env?.[name] ?? process.env[name];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function needsOfWalls(request: ClientRequest, place: WallsPlace): ClientNeeds | Obstacle {
  const layers = layersOf(request, place);
  const needs = {
    folder: CLIENTS.claude.folder,
    // Every command notes its last folder there.
    scratch: [variableIn(layers, 'CLAUDE_CODE_TMPDIR') ?? []].flat(),
    variables: ['CLAUDE_CODE_SESSION_ID', 'CLAUDE_CODE_SESSION_ATTENDED', 'CLAUDE_CODE_ENTRYPOINT'],
  };
  const hasOwn = layers.findLast(({ sandbox }) => sandbox?.enabled !== undefined)?.sandbox?.enabled;
  if (hasOwn) return { ...needs, placeholders: PLACEHOLDERS };
  if (managedSettings().some(({ env }) => env?.CLAUDE_CODE_SHELL_PREFIX !== undefined))
    return { why: "an administrator has set Claude Code's shell prefix, by which they are put up" };
  if (!PREFIX.includes(' -')) return needs;
  return { why: `Claude Code would take the " -" in ${PREFIX} for a flag`, cure: 'Install mault in another folder.' };
}

/** Lays what the walls need over a session's settings. There they outrank the project's, which could unset a variable. */
export function withWalls(settings: object, request: ClientRequest, opening: Opening): object {
  const { walls, main, session, policy } = opening;
  if (!walls) return settings;
  const { env, sandbox } = settingsSchema.parse(settings);
  if (!walls.isClients) {
    const theirs = variableIn(
      layersOf(request, { root: session.worktree, main: main.root }),
      'CLAUDE_CODE_SHELL_PREFIX',
    );
    const chained = theirs && theirs !== PREFIX ? asCommand(theirs) : '';
    const ours = { CLAUDE_CODE_SHELL_PREFIX: PREFIX, MAULT_WALLS: walls.folder, MAULT_THEIR_PREFIX: chained };
    return { ...settings, env: { ...env, ...ours } };
  }
  const records = `/${main.commonDir}/mault`;
  const filesystem = {
    ...sandbox?.filesystem,
    denyWrite: [...(sandbox?.filesystem?.denyWrite ?? []), records],
    denyRead: [...(sandbox?.filesystem?.denyRead ?? []), `${records}/receipt-key.json`],
  };
  // It stands in for walls that the policy asks for, so it may neither be left nor fail to start.
  const firm = policy.sandbox && { allowUnsandboxedCommands: false, failIfUnavailable: policy.sandbox.required };
  const excludedCommands = [...(sandbox?.excludedCommands ?? []), ...walls.commands.map((name) => `mault ${name}:*`)];
  return { ...settings, sandbox: { ...sandbox, ...firm, excludedCommands, filesystem } };
}

/** As the client reads it: all before the last flag is the program. */
function asCommand(prefix: string): string {
  const at = prefix.lastIndexOf(' -');
  return at > 0 ? `${shellQuote(prefix.slice(0, at))}${prefix.slice(at)}` : shellQuote(prefix);
}
