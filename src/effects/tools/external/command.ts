// Unknown tools that amount to a line of shell.
import { shellQuote } from '../../../support/text';
import { type ExternalCall, stringsAt, wordsOf } from './words';

const SHELL = /\b(shell|bash|sh|zsh|terminal)\b/;
const RUNS = /\b(run|exec|execute|process|command)\b/;
/** Their commands are in a language of their own. */
const NO_SHELL = /\b(redis|valkey|mongo|mongodb|postgres|mysql|sqlite|sql|gdb|lldb)\b/;

export function commandOf(call: ExternalCall, name: string): string | undefined {
  const { input } = call;
  const server = wordsOf(call.server);
  if (/^git\b/.test(name) || server === 'git') return gitCommandOf(call, name.replace(/^git ?/, ''));
  const [patch] = name === 'apply patch' ? stringsAt(input, /^(patch|diff|input)$/) : [];
  if (patch !== undefined && stringsAt(input, /path|file/).length === 0)
    return `${patch.includes('*** Begin Patch') ? 'apply_patch' : 'git apply'} <<< ${shellQuote(patch)}`;
  const isShell = SHELL.test(`${server} ${name}`);
  if (!SHELL.test(name) && (!RUNS.test(name) || NO_SHELL.test(`${server} ${name}`))) return undefined;
  const key = isShell ? /^(commands?|command line|cmd|script|input|keys)$/ : /^(commands?|command line|cmd)$/;
  const [command, ...rest] = stringsAt(input, key);
  if (command === undefined) return undefined;
  // A list is a program and its arguments, unless it says or shows that its entries are whole commands.
  if (rest.length > 0 && (/\s/.test(command) || 'commands' in input)) return [command, ...rest].join('\n');
  return [command, ...[...rest, ...stringsAt(input, /^(args|arguments)$/)].map(shellQuote)].join(' ');
}

function gitCommandOf({ input }: ExternalCall, name: string): string {
  const args = stringsAt(input, /^args$/).map(shellQuote);
  const [typed] = stringsAt(input, /^command$/);
  if (name === '' || RUNS.test(name)) return ['git', typed?.replace(/^git /, '') ?? '', ...args].join(' ');
  const verb = name
    .replace('create branch', 'branch')
    .replace('cherry pick', 'cherry-pick')
    .replace(/^(diff|log|show|status) .*/, '$1');
  const flags = Object.entries(input).flatMap(([key, value]) => {
    const flag = wordsOf(key).replaceAll(' ', '-');
    return value === true && /^(force|force-with-lease|no-verify|dry-run|delete|hard)$/.test(flag) ? `--${flag}` : [];
  });
  const [mode] = stringsAt(input, /^(mode|action|operation)$/).map(shellQuote);
  const modes = mode === undefined || !/^(reset|stash|worktree)$/.test(verb) ? [] : [mode];
  const [remote = 'origin'] = stringsAt(input, /^remote$/);
  const place = /^(push|pull|fetch)$/.test(verb) ? [remote] : [];
  const operands = [...place, ...stringsAt(input, /^(branch( name)?|files|target)$/)].map(shellQuote);
  return ['git', verb, ...modes.map((one) => (verb === 'reset' ? `--${one}` : one)), ...flags, ...operands].join(' ');
}
