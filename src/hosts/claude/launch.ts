// Claude Code's command line and result JSON. Nothing else knows either.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import * as z from 'zod/mini';
import { readTyped } from '../../state/policy-file';
import { tryJson } from '../../state/stored';
import { Problem } from '../../support/problem';

export const CLIENT = {
  program: 'claude',
  install: 'Install Claude Code: npm install -g @anthropic-ai/claude-code',
  /** Either would switch every hook off. */
  unsetEnv: ['CLAUDE_CODE_SIMPLE', 'CLAUDE_CODE_SAFE_MODE'],
};

function flags(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

// A flag in neither of these two sets takes the next word, unless that is a flag too.
const SWITCHES = flags(`
  -p --print -c --continue -h --help -v --version --verbose --fork-session --ide --chrome --no-chrome --brief
  --dangerously-skip-permissions --allow-dangerously-skip-permissions --allow-account-switch --ax-screen-reader
  --disable-slash-commands --exclude-dynamic-system-prompt-sections --forward-subagent-text --include-hook-events
  --include-partial-messages --no-session-persistence --replay-user-messages --restricted --strict-mcp-config
  --mcp-debug --init --init-only --maintenance`);
const VARIADIC = flags(`
  --add-dir --allowedTools --allowed-tools --disallowedTools --disallowed-tools --betas --file --mcp-config --tools`);
const TAKE_PATHS = flags(
  '--add-dir --agents --mcp-config --plugin-dir --system-prompt-file --append-system-prompt-file',
);
const HOOKS_OFF = flags('--bare --safe-mode');
const ELSEWHERE = flags('-w --worktree --tmux --bg --background --cloud --environment --desktop --teleport');
const SET_BY_RUN = flags('-r --resume -c --continue --session-id --output-format --input-format --max-budget-usd');
const UNATTENDED_TOOLS = 'Bash,PowerShell,Read,Write,Edit,NotebookEdit,Glob,Grep,Agent,Skill';

interface Option {
  flag: string;
  values: string[];
  /** Typed as --flag=value. */
  joined?: boolean;
}

/** What a person typed after `--`, understood. */
export interface ClientRequest {
  options: Option[];
  prompt?: string;
  settings: object;
  /** Set when it takes up an earlier conversation; `id` when it says which. */
  resume?: { id?: string };
}

/** `cwd` is where the words were typed: the client may open elsewhere, so their paths are made absolute. */
export function readClientArguments(words: readonly string[], cwd: string): ClientRequest {
  const { options, plain } = split(words);
  for (const option of options) {
    refuseUnguarded(option);
    if (TAKE_PATHS.has(option.flag)) option.values = option.values.map((value) => absolute(value, cwd));
  }
  const resume = find(options, '-r', '--resume', '-c', '--continue', '--from-pr');
  return {
    options: options.filter(({ flag }) => flag !== '--settings'),
    prompt: plain.length > 0 ? plain.join(' ') : undefined,
    settings: readSettings(find(options, '--settings'), cwd),
    resume: resume && { id: resume.values[0] },
  };
}

function split(words: readonly string[]): { options: Option[]; plain: string[] } {
  const options: Option[] = [];
  const plain: string[] = [];
  let open: Option | undefined;
  for (const [at, word] of words.entries()) {
    if (word === '--') return { options, plain: [...plain, ...words.slice(at + 1)] };
    const [, flag, value] = /^(--?[a-z][\w-]*)(?:=(.*))?$/is.exec(word) ?? [];
    if (flag) {
      const joined = value !== undefined;
      open = joined ? undefined : { flag, values: [] };
      options.push(open ?? { flag, values: [value ?? ''], joined });
      if (SWITCHES.has(flag) || /^-[pc]{2}$/.test(flag)) open = undefined;
    } else if (open) {
      open.values.push(word);
      if (!VARIADIC.has(open.flag)) open = undefined;
    } else {
      plain.push(word);
    }
  }
  return { options, plain };
}

function find(options: readonly Option[], ...names: string[]): Option | undefined {
  return options.findLast(({ flag }) => names.includes(flag));
}

function absolute(value: string, cwd: string): string {
  return value && existsSync(resolve(cwd, value)) ? resolve(cwd, value) : value;
}

function refuseUnguarded({ flag, values }: Option): void {
  const cure = `Leave ${flag} out, or run ${CLIENT.program} yourself for a session with no role.`;
  if (HOOKS_OFF.has(flag)) throw new Problem(`${flag} would switch off the hooks that enforce the role`, cure);
  if (flag === '--teammate-mode' && values[0] !== 'in-process')
    throw new Problem(`${flag} ${values[0]} would start teammates that have no role`, cure);
  if (ELSEWHERE.has(flag)) throw new Problem(`${flag} would move the session away from its checkout`, cure);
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

/** For arguments that go to every client of an unattended run. */
export function refuseOwnConversation({ options, prompt }: ClientRequest): void {
  const cure = 'Pass only options that suit every role, such as --model. For spend, use mault run --max-usd.';
  const taken = options.find(({ flag }) => SET_BY_RUN.has(flag) || flag === '--agent');
  if (taken) throw new Problem(`mault run cannot pass ${taken.flag} to its clients`, cure);
  if (prompt !== undefined) throw new Problem(`mault run gives each client its prompt, so not "${prompt}"`, cure);
}

export interface Opening {
  agent?: string;
  /** Submitted unless the request has its own. */
  prompt: string;
  pluginRoot: string;
  /** No terminal and no permission prompts; the conversation and its result are lines of JSON on stdout. */
  unattended?: { maxUsd?: number };
}

export function clientArguments(request: ClientRequest, opening: Opening): string[] {
  const { options } = request;
  const isStreamed = find(options, '--input-format')?.values[0] === 'stream-json';
  const prompt = request.prompt ?? (isStreamed ? undefined : opening.prompt);
  const rest = [
    ...(opening.agent && !find(options, '--agent') ? ['--agent', opening.agent] : []),
    ...['--plugin-dir', opening.pluginRoot],
    // This outranks a settings file that switches hooks off.
    ...['--settings', JSON.stringify({ ...request.settings, disableAllHooks: false })],
    ...(opening.unattended ? unattendedArguments(options, opening.unattended.maxUsd) : []),
    ...options.flatMap(({ flag, values, joined }) => (joined ? `${flag}=${values[0]}` : [flag, ...values])),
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

const resultSchema = z.object({
  type: z.literal('result'),
  is_error: z.optional(z.boolean()),
  total_cost_usd: z.optional(z.number()),
  result: z.optional(z.string()),
  errors: z.optional(z.array(z.string())),
  api_error_status: z.nullish(z.number()),
  terminal_reason: z.nullish(z.string()),
});

const limitSchema = z.object({ rate_limit_info: z.object({ status: z.literal('rejected'), resetsAt: z.number() }) });

/** The API refused or failed for a while: a rate limit, a usage limit, an overload or a lost connection. */
export interface Outage {
  /** Only a usage limit says when it ends. */
  endsAt?: number;
}

export interface ClientResult {
  failed: boolean;
  costUsd?: number;
  outage?: Outage;
  /** The agent's last words, or the client's complaint. */
  text: string;
}

/** Undefined when the client ended without reporting. With --verbose the result is the last of a list. */
export function readClientResult(stdout: string): ClientResult | undefined {
  const values = [stdout, ...stdout.split('\n').reverse()].flatMap(tryJson);
  const report = values.flatMap((value) => resultSchema.safeParse(value).data ?? [])[0];
  if (!report) return undefined;
  const text = report.result ?? report.errors?.join('; ') ?? '';
  const { is_error: failed = false, api_error_status: status, terminal_reason: reason } = report;
  const isCutOff = reason === 'api_error' && !status && /connect|timed? ?out/i.test(text);
  const isOutage = failed && (isCutOff || status === 408 || status === 429 || (status ?? 0) >= 500);
  const [limit] = values.flatMap((value) => limitSchema.safeParse(value).data ?? []);
  const outage = isOutage ? { endsAt: limit && limit.rate_limit_info.resetsAt * 1000 } : undefined;
  return { failed, costUsd: report.total_cost_usd, text, outage };
}
