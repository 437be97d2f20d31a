// Gemini CLI's command line: all that a launched session is given.

import type { ClientRequest, Launcher, Opening } from '../client';
import { isComplete, withOurHooks } from '../registration/hook-file';
import { isTracked, lend, notRegistered, readHookFile } from '../registration/in-file';
import { keepCopy } from '../registration/kept-copy';
import { find, flags, type Grammar, MOVES_AWAY, promptApart, readWords, wordsOf } from '../shared/arguments';
import { isHeadless, withInstructions } from '../shared/launch';
import { CLIENTS } from '../table';
import { UNCOMMITTED } from './registration';
import { GeminiReader, readGeminiResult } from './stream';
import { distrusted, GEMINI_HOOKS, isTrusted, switchedOff } from './trust';

const HEADLESS = ['-p', '--prompt'];

const GRAMMAR: Grammar = {
  program: 'gemini',
  switches: flags(`
    -h --help -v --version -d --debug -y --yolo -s --sandbox --skip-trust --screen-reader --raw-output
    --accept-raw-output-risk`),
  variadic: flags(
    '--policy --admin-policy --allowed-mcp-server-names --allowed-tools -e --extensions --include-directories',
  ),
  takePaths: flags('--policy --admin-policy --include-directories --session-file'),
  objection: ({ flag }) => (flag === '-w' || flag === '--worktree' ? MOVES_AWAY : undefined),
};

export const geminiLauncher: Launcher = {
  read(words, cwd) {
    const typed = readWords(words, cwd, GRAMMAR);
    const resume = find(typed.options, '-r', '--resume');
    return {
      ...promptApart(typed, HEADLESS, ['-i', '--prompt-interactive']),
      resume: resume && { id: resume.values[0] },
    };
  },
  setByRun: flags('-p -r --resume --session-id --session-file -o --output-format --acp'),
  foresee(request, { main, worktrees, isUnattended }) {
    for (const folder of worktrees) demandTrust(folder, main.root, request, isUnattended || isHeadless({}));
  },
  open,
  unguardedCure: 'Open gemini by itself, log in, and trust the folder. Then see mault doctor.',
  reader: () => new GeminiReader(),
  resultOf: readGeminiResult,
};

function open(request: ClientRequest, opening: Opening) {
  const { main, role, session, unattended, env } = opening;
  const { options, command = [] } = request;
  const isOnce = command.length > 0 || isHeadless(opening);
  placeHooks(session.worktree, main.root);
  demandTrust(session.worktree, main.root, request, isOnce);
  const args = [
    `${isOnce ? '--prompt' : '--prompt-interactive'}=${withInstructions(request, opening)}`,
    ...(unattended ? ['--output-format', 'stream-json'] : []),
    // Without it a headless session has no shell and cannot write. Hooks run in every mode.
    ...(unattended && !find(options, '--approval-mode', '-y', '--yolo') ? ['--approval-mode', 'yolo'] : []),
    // In a run's worktree the plan and the reports are links, and its file tools follow none out.
    ...(!role.zone && session.worktree !== main.root ? [`--include-directories=${main.root}/.mault`] : []),
    ...wordsOf(options),
  ];
  // On CI it passes on only the variables that it knows, and those with its own prefix.
  const carried = Object.entries(env).flatMap(([name, value]) =>
    name.startsWith('MAULT_') ? [[CLIENTS.gemini.keptPrefix + name, value]] : [],
  );
  return { args, env: { ...env, ...Object.fromEntries(carried) } };
}

/** Where it can ask, its own question is the step of trust. --skip-trust drops the question, and the hooks with it. */
function demandTrust(folder: string, main: string, { options, command = [] }: ClientRequest, isOnce: boolean): void {
  const canAsk = !isOnce && command.length === 0 && !find(options, '--skip-trust');
  if (!(isTrusted(folder) ?? canAsk)) throw distrusted(folder, main);
  const off = switchedOff(folder);
  if (off) throw off;
}

/** No flag brings hooks, so a worktree is lent the main checkout's settings unless git gives it its own. */
function placeHooks(worktree: string, main: string): void {
  keepCopy();
  const isOwn = worktree === main || isTracked(worktree, GEMINI_HOOKS.path);
  if (isOwn && isComplete(readHookFile(worktree, GEMINI_HOOKS), GEMINI_HOOKS)) return;
  if (isOwn) throw worktree === main ? notRegistered(GEMINI_HOOKS) : UNCOMMITTED;
  if (!lend(worktree, '.gemini', { 'settings.json': withOurHooks(readHookFile(main, GEMINI_HOOKS), GEMINI_HOOKS) }))
    throw UNCOMMITTED;
}
