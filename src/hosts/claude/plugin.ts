// Claude Code's own commands and files for plugins.
import { execa } from 'execa';
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { readText } from '../../support/files';
import { portable } from '../../support/paths';
import { Problem } from '../../support/problem';
import { system } from '../../support/system/system';
import { CLIENTS } from '../table';
import { PLUGIN_NAME, settingsFiles } from './settings';

const MARKETPLACE = 'mault-runtime';

const PLUGIN_ID = `${PLUGIN_NAME}@${MARKETPLACE}`;
/** For this person in this repository, its worktrees included. */
const SCOPE = ['--scope', 'local'];

function client(cwd: string, args: string[]) {
  const [program, ...first] = system().findProgram(CLIENTS.claude.program) ?? [CLIENTS.claude.program];
  return execa(program, [...first, ...args], { cwd, reject: false, stdin: 'ignore', timeout: 180_000, all: true });
}

async function must(cwd: string, args: string[]): Promise<void> {
  const { failed, all, shortMessage } = await client(cwd, args);
  if (failed)
    throw new Problem(
      `${CLIENTS.claude.program} ${args.join(' ')} failed: ${all || shortMessage}`,
      'Put that right and try again.',
    );
}

export interface Installation {
  /** The folder that the hooks run from. */
  root: string;
  /** The client reads it from a folder that was registered, and not from a copy of its own. */
  isFolder: boolean;
  enabled: boolean;
  /** Why the client cannot load it. */
  errors: string[];
  /** Undefined when it is installed for every project. */
  project?: string;
}

const listSchema = z.array(
  z.object({
    id: z.string(),
    enabled: z.boolean(),
    installPath: z.optional(z.string()),
    readFromFolder: z.optional(z.string()),
    errors: z.optional(z.array(z.string())),
    projectPath: z.optional(z.string()),
  }),
);

export async function installations(cwd: string): Promise<Installation[]> {
  const { data = [] } = listSchema.safeParse(tryJson((await client(cwd, ['plugin', 'list', '--json'])).stdout));
  return data
    .filter(({ id }) => id.startsWith(`${PLUGIN_NAME}@`))
    .map(({ enabled, readFromFolder, installPath = '', projectPath, errors = [] }) => ({
      root: readFromFolder ?? installPath,
      isFolder: readFromFolder !== undefined,
      enabled,
      errors,
      project: projectPath,
    }));
}

/** The one that a session in this checkout loads. */
export async function installationFor(root: string): Promise<Installation | undefined> {
  return (await installations(root)).find(({ project = root, enabled }) => enabled && project === root);
}

/** By the settings alone, which is quick but does not prove that it loads. */
export function isEnabledIn(root: string): boolean {
  const schema = z.object({ enabledPlugins: z.record(z.string(), z.unknown()) });
  const plugins = settingsFiles(root).map(
    (file) => schema.safeParse(tryJson(readText(file) ?? '')).data?.enabledPlugins,
  );
  return Object.entries(Object.assign({}, ...plugins)).some(([id, isOn]) => id.startsWith(`${PLUGIN_NAME}@`) && isOn);
}

/** Whether our marketplace is one that the client has fetched, and not a folder on this machine. */
export async function isFromRepository(cwd: string): Promise<boolean> {
  const { stdout } = await client(cwd, ['plugin', 'marketplace', 'list', '--json']);
  const { data = [] } = z.array(z.object({ name: z.string(), source: z.string() })).safeParse(tryJson(stdout));
  return data.some(({ name, source }) => name === MARKETPLACE && !['directory', 'file'].includes(source));
}

/** The client knows a marketplace by its name, so this holds for every repository of the user. */
export function pointMarketplaceAt(cwd: string, folder: string): Promise<void> {
  return must(cwd, ['plugin', 'marketplace', 'add', folder, ...SCOPE]);
}

export function installPlugin(cwd: string): Promise<void> {
  return must(cwd, ['plugin', 'install', PLUGIN_ID, ...SCOPE]);
}

export const UPDATE_PLUGIN = `claude plugin marketplace update ${MARKETPLACE}, then claude plugin update ${PLUGIN_ID}`;

/** Removing the marketplace takes the plugin out of every project, so it stays while another uses it. */
export async function uninstallPlugin(cwd: string, { isLastUse }: { isLastUse: boolean }): Promise<void> {
  await must(cwd, ['plugin', 'uninstall', PLUGIN_ID, ...SCOPE]);
  if (isLastUse) await client(cwd, ['plugin', 'marketplace', 'remove', MARKETPLACE, ...SCOPE]);
}

/** The entries of a settings file that are ours: each a section and a key in it. */
export const OUR_SETTINGS = [
  ['enabledPlugins', PLUGIN_ID],
  ['extraKnownMarketplaces', MARKETPLACE],
] as const;

/** The command that the plugin in `root` registers for an event, as the client would run it. */
export function registeredHook(root: string, event: string): string[] | undefined {
  const hook = z.object({ command: z.string(), args: z.optional(z.array(z.string())) });
  const manifest = z.object({ hooks: z.record(z.string(), z.array(z.object({ hooks: z.array(hook) }))) });
  const { data } = manifest.safeParse(tryJson(readText(`${root}/.claude-plugin/plugin.json`) ?? ''));
  const first = data?.hooks[event]?.[0]?.hooks[0];
  if (!first) return undefined;
  const words = first.args ? [first.command, ...first.args] : [system().posixShell() ?? 'sh', '-c', first.command];
  return words.map((word) => word.replaceAll('${CLAUDE_PLUGIN_ROOT}', portable(root)));
}

/** A PreToolUse event, and the environment that goes with it. */
export function writeEvent(projectDir: string, path: string): { input: string; env: Record<string, string> } {
  const event = {
    session_id: 'doctor',
    cwd: projectDir,
    hook_event_name: 'PreToolUse',
    tool_name: 'Write',
    tool_input: { file_path: path, content: '' },
  };
  return { input: JSON.stringify(event), env: { CLAUDE_PROJECT_DIR: projectDir } };
}
