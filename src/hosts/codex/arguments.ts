// What a person may pass on to Codex.
import { Problem } from '../../support/problem';
import type { ClientRequest } from '../client';
import { find, flags, type Grammar, HOOKS_OFF, MOVES_AWAY, type Option, readWords } from '../shared/arguments';

const ELSEWHERE = flags('-C --cd --worktree --cloud --env --remote');
const NO_SESSION = flags(`
  agents review login logout mcp plugin app-server remote-control completion update doctor sandbox debug queue archive
  delete unarchive fork exec-server features help`);

const GRAMMAR: Grammar = {
  program: 'codex',
  switches: flags(`
    -h --help -V --version --json --last --all --include-non-interactive --oss --search --no-alt-screen --no-daemon
    --strict-config --approve-for-me --full-auto --yolo --dangerously-bypass-approvals-and-sandbox --trust --ephemeral
    --dangerously-bypass-hook-trust --skip-git-repo-check --ignore-user-config --ignore-rules`),
  variadic: flags('-i --image'),
  takePaths: flags('-i --image --add-dir --output-schema'),
  objection({ flag, values: [value = ''] }) {
    if (flag === '--disable' && /^(codex_)?hooks$/.test(value)) return `${value} ${HOOKS_OFF}`;
    if (isOverride(flag) && /^\s*features\.(codex_)?hooks\s*=\s*false/.test(value)) return `${value} ${HOOKS_OFF}`;
    return ELSEWHERE.has(flag) ? MOVES_AWAY : undefined;
  },
};

function isOverride(flag: string): boolean {
  return flag === '-c' || flag === '--config';
}

export function setsKey(options: readonly Option[], key: string): boolean {
  return options.some(({ flag, values }) => isOverride(flag) && values[0]?.split('=')[0]?.trim() === key);
}

export function readCodexArguments(words: readonly string[], cwd: string): ClientRequest {
  const { options, plain } = readWords(words, cwd, GRAMMAR);
  const take = (...names: string[]) => (names.includes(plain[0] ?? '') && plain.shift() ? names.slice(0, 1) : []);
  const command = [...take('exec', 'e'), ...take('resume')];
  if (NO_SESSION.has(plain[0] ?? '') && (plain.length === 1 || plain[0] === 'fork'))
    throw new Problem(`codex ${plain[0]} opens no session for a role`, 'Pass exec, resume, a prompt or options.');
  const isResumed = command.includes('resume');
  const id = isResumed && !find(options, '--last') ? plain.shift() : undefined;
  if (isResumed && !id && !find(options, '--last'))
    throw new Problem('codex resume needs to know the conversation beforehand', 'Give its id, or --last.');
  return { command, options, prompt: plain.join(' ') || undefined, resume: isResumed ? { id } : undefined };
}
