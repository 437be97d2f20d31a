// What a person may pass on to Claude Code.
import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { readTyped } from '../../state/policy-file';
import { tryJson } from '../../state/stored';
import { Problem } from '../../support/problem';
import type { ClientRequest } from '../client';
import { find, flags, type Grammar, HOOKS_OFF, MOVES_AWAY, type Option, readWords } from '../shared/arguments';

const ELSEWHERE = flags('-w --worktree --tmux --bg --background --cloud --environment --desktop --teleport');

const GRAMMAR: Grammar = {
  program: 'claude',
  switches: flags(`
    -p --print -c --continue -pc -cp -h --help -v --version --verbose --fork-session --ide --chrome --no-chrome --brief
    --dangerously-skip-permissions --allow-dangerously-skip-permissions --allow-account-switch --ax-screen-reader
    --disable-slash-commands --exclude-dynamic-system-prompt-sections --forward-subagent-text --include-hook-events
    --include-partial-messages --no-session-persistence --replay-user-messages --restricted --strict-mcp-config
    --mcp-debug --init --init-only --maintenance`),
  variadic: flags(`
    --add-dir --allowedTools --allowed-tools --disallowedTools --disallowed-tools --betas --file --mcp-config --tools`),
  takePaths: flags('--add-dir --agents --mcp-config --plugin-dir --system-prompt-file --append-system-prompt-file'),
  objection({ flag, values }) {
    if (flag === '--bare' || flag === '--safe-mode') return HOOKS_OFF;
    if (flag === '--teammate-mode' && values[0] !== 'in-process')
      return `${values[0]} would start teammates that have no role`;
    return ELSEWHERE.has(flag) ? MOVES_AWAY : undefined;
  },
};

export function readClientArguments(words: readonly string[], cwd: string): ClientRequest {
  const { options, plain } = readWords(words, cwd, GRAMMAR);
  const resume = find(options, '-r', '--resume', '-c', '--continue', '--from-pr');
  return {
    options: options.filter(({ flag }) => flag !== '--settings'),
    prompt: plain.length > 0 ? plain.join(' ') : undefined,
    settings: readSettings(find(options, '--settings'), cwd),
    resume: resume && { id: resume.values[0] },
  };
}

function readSettings(option: Option | undefined, cwd: string): object {
  if (!option) return {};
  const [value = ''] = option.values;
  const cure = 'Give --settings a JSON object, or a file that holds one.';
  const text = /^\s*({|$)/.test(value) ? value : readTyped(resolve(cwd, value));
  if (text === undefined) throw new Problem(`the settings file ${value} does not exist`, cure);
  const { data } = z.record(z.string(), z.unknown()).safeParse(tryJson(text));
  if (!data) throw new Problem(`--settings ${value} is not a JSON object`, cure);
  return data;
}
