// Registering this plugin with Claude Code, through the client's own commands.
import { execa } from 'execa';
import * as z from 'zod/mini';
import { tryJson } from '../state/stored';
import { readText } from '../support/files';
import { Problem } from '../support/problem';
import { CLIENT } from './claude-launch';
import { PLUGIN_NAME } from './claude-settings';

export const LOCAL_SETTINGS = '.claude/settings.local.json';
const MARKETPLACE = 'mault-runtime';

const PLUGIN_ID = `${PLUGIN_NAME}@${MARKETPLACE}`;
/** For this person in this repository, its worktrees included. */
const SCOPE = ['--scope', 'local'];

function client(cwd: string, args: string[]) {
  return execa(CLIENT.program, args, { cwd, reject: false, stdin: 'ignore', timeout: 180_000, all: true });
}

async function must(cwd: string, args: string[]): Promise<void> {
  const { failed, all, shortMessage } = await client(cwd, args);
  if (failed)
    throw new Problem(
      `${CLIENT.program} ${args.join(' ')} failed: ${all || shortMessage}`,
      'Put that right and try again.',
    );
}

export interface Installation {
  /** The folder that the hooks run from. */
  root: string;
  enabled: boolean;
  /** Undefined when it is installed for every project. */
  project?: string;
}

const listSchema = z.array(
  z.object({
    id: z.string(),
    enabled: z.boolean(),
    installPath: z.optional(z.string()),
    readFromFolder: z.optional(z.string()),
    projectPath: z.optional(z.string()),
  }),
);

export async function installations(cwd: string): Promise<Installation[]> {
  const { data = [] } = listSchema.safeParse(tryJson((await client(cwd, ['plugin', 'list', '--json'])).stdout));
  return data
    .filter(({ id }) => id.startsWith(`${PLUGIN_NAME}@`))
    .map(({ enabled, readFromFolder, installPath = '', projectPath }) => ({
      root: readFromFolder ?? installPath,
      enabled,
      project: projectPath,
    }));
}

export async function installPlugin(cwd: string, pluginRoot: string): Promise<void> {
  await must(cwd, ['plugin', 'marketplace', 'add', pluginRoot, ...SCOPE]);
  await must(cwd, ['plugin', 'install', PLUGIN_ID, ...SCOPE]);
}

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
  const hook = z.object({ command: z.string(), args: z.array(z.string()) });
  const manifest = z.object({ hooks: z.record(z.string(), z.array(z.object({ hooks: z.array(hook) }))) });
  const { data } = manifest.safeParse(tryJson(readText(`${root}/.claude-plugin/plugin.json`) ?? ''));
  const first = data?.hooks[event]?.[0]?.hooks[0];
  return first && [first.command, ...first.args].map((word) => word.replaceAll('${CLAUDE_PLUGIN_ROOT}', root));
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
