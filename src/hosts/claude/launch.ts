// Claude Code's command line: all that a launched session is given.

import type { ClientRequest, Launcher, Opening } from '../client';
import { rootToLaunch } from '../registration/kept-copy';
import { find, flags, type Option, wordsOf } from '../shared/arguments';
import { readClientArguments } from './arguments';
import { residentOrSay } from './resident-launch';
import { readClientResult } from './result';
import { sessionSettings } from './session-settings';
import { StreamReader } from './stream';
import { needsOfWalls, withWalls } from './walls';

const UNATTENDED_TOOLS = 'Bash,PowerShell,Read,Write,Edit,NotebookEdit,Glob,Grep,Agent,Skill';

export const claudeLauncher: Launcher = {
  read: readClientArguments,
  setByRun: flags('-r --resume -c --continue --session-id --output-format --input-format --max-budget-usd --agent'),
  open,
  needsOfWalls,
  reader: () => new StreamReader(),
  resultOf: readClientResult,
};

async function open(request: ClientRequest, opening: Opening) {
  const { main, role, session, agent, prompt, unattended, env } = opening;
  const place = { root: session.worktree, main: main.root };
  const settings = withWalls(sessionSettings(request.settings ?? {}, role, place), request, opening);
  const root = rootToLaunch();
  const plugin = (await residentOrSay(request, opening, root)) ?? { pluginRoot: root };
  const args = clientArguments({ ...request, settings }, { agent: agent?.name, prompt, unattended, ...plugin });
  // Either would switch every hook off.
  const { CLAUDE_CODE_SIMPLE: _simple, CLAUDE_CODE_SAFE_MODE: _safe, ...kept } = env;
  // The walls' prefix knows a server by its lack, and mault may itself have been started from a client.
  return { args, env: { ...kept, CLAUDE_PID: undefined } };
}

type Additions = Pick<Opening, 'prompt' | 'unattended'> & { agent?: string; pluginRoot: string; server?: string };

export function clientArguments(request: ClientRequest, opening: Additions): string[] {
  const { options } = request;
  const isStreamed = find(options, '--input-format')?.values[0] === 'stream-json';
  const prompt = request.prompt ?? (isStreamed ? undefined : opening.prompt);
  const rest = [
    ...(opening.agent && !find(options, '--agent') ? ['--agent', opening.agent] : []),
    ...['--plugin-dir', opening.pluginRoot],
    ...(opening.server ? [opening.server] : []),
    // This outranks a settings file that switches hooks off.
    ...['--settings', JSON.stringify({ ...request.settings, disableAllHooks: false })],
    ...(opening.unattended ? unattendedArguments(options, opening.unattended.maxUsd) : []),
    ...wordsOf(options),
  ];
  if (prompt === undefined) return rest;
  // First, where no flag can take it for a value.
  return prompt.startsWith('-') ? [...rest, '--', prompt] : [prompt, ...rest];
}

/** Tools are allowed by name, since the client refuses to bypass its permissions as root. Hooks run before either. */
function unattendedArguments(options: readonly Option[], maxUsd: number | undefined): string[] {
  const hasMode = find(options, '--permission-mode', '--dangerously-skip-permissions');
  return [
    ...['-p', '--output-format', 'stream-json', '--verbose'],
    ...(hasMode ? [] : ['--permission-mode', 'acceptEdits']),
    ...['--allowedTools', UNATTENDED_TOOLS],
    ...(maxUsd === undefined ? [] : ['--max-budget-usd', maxUsd.toFixed(6)]),
  ];
}
