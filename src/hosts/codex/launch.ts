// Codex's command line: all that a launched session is given.
import { homedir } from 'node:os';
import { realDisk } from '../../support/disk';
import type { ClientRequest, Launcher, Opening } from '../client';
import { isComplete } from '../registration/hook-file';
import { HOOK_TIMEOUT_S, hookLine } from '../registration/hook-line';
import { lend, notRegistered, readHookFile } from '../registration/in-file';
import { keepCopy } from '../registration/kept-copy';
import { find, flags, type Option, wordsOf } from '../shared/arguments';
import { isHeadless, withInstructions } from '../shared/launch';
import { userFolderOf } from '../table';
import { readCodexArguments, setsKey } from './arguments';
import { CodexReader } from './stream';
import { CODEX_HOOKS, trustIn } from './trust';

const TERMINALS = 'features.unified_exec_tty';

const SKIP_REVIEW = '--dangerously-bypass-hook-trust';
const SANDBOX_FLAGS = [
  '-s',
  '--sandbox',
  '--approve-for-me',
  '--full-auto',
  '--yolo',
  '--dangerously-bypass-approvals-and-sandbox',
];
const CONFIGURING = flags('-c --config --enable --disable');

export const codexLauncher: Launcher = {
  read: readCodexArguments,
  setByRun: flags('--json --last -o --output-last-message --output-schema -a --ask-for-approval'),
  async foresee({ options }, { main, isUnattended, say }) {
    await hookArguments(options, main.root);
    if (choosesSandbox(options)) return;
    say(
      isUnattended
        ? "Codex runs without its own sandbox, in which git and mault's commands cannot write."
        : "In Codex's own sandbox, git and mault's commands cannot write. Approve each, or add: -- -s danger-full-access",
    );
  },
  open,
  unguardedCure: 'Open codex in the main checkout, log in, trust the project, and review the hooks with /hooks.',
  reader: () => new CodexReader(),
  resultOf: (stdout) => new CodexReader().resultOf(stdout),
};

async function open(request: ClientRequest, opening: Opening) {
  const { main, session, agent, unattended, env } = opening;
  const { command = [], options, resume } = request;
  // Codex takes the main checkout's hooks into a worktree only if that has the folder too.
  if (session.worktree !== main.root) lend(session.worktree, '.codex', {});
  const isExec = command.includes('exec') || isHeadless(opening);
  const addsRole = agent && !hasOwnInstructions(options, [main.root, session.worktree]);
  const prompt = withInstructions(request, opening, { isGivenApart: Boolean(addsRole) });
  const given = [
    ...(await hookArguments(options, main.root)),
    ...(addsRole ? override('developer_instructions', agent.instructions) : []),
    // A login shell may set the PATH afresh, without mault or the worktree's own tools.
    ...(setsKey(options, 'allow_login_shell') ? [] : override('allow_login_shell', false)),
    // No hook hears what is typed into a running command, and without a terminal nothing can be.
    ...(opening.role.unrestricted || setsKey(options, TERMINALS) ? [] : override(TERMINALS, false)),
    // A server that sessions share has none of this one's variables.
    ...(isExec || find(options, '--no-daemon') ? [] : ['--no-daemon']),
    ...(unattended ? ['--json', ...override('approval_policy', 'never')] : []),
    ...(unattended && !choosesSandbox(options) ? ['-s', 'danger-full-access'] : []),
    ...wordsOf(options.filter(({ flag }) => flag !== '--last')),
  ];
  const resuming = resume ? ['resume', resume.id ?? '--last'] : [];
  const args = isExec ? ['exec', ...given, ...resuming] : [...resuming, ...given];
  return { args: [...args, '--', prompt], env };
}

/** None where Codex will run the registered hooks. Throws where it would not. */
async function hookArguments(options: readonly Option[], root: string): Promise<string[]> {
  keepCopy();
  const isRegistered = isComplete(readHookFile(root, CODEX_HOOKS), CODEX_HOOKS);
  const skipsReview = find(options, SKIP_REVIEW) !== undefined;
  if (!isRegistered && !skipsReview) throw notRegistered(CODEX_HOOKS);
  const overrides = wordsOf(options.filter(({ flag }) => CONFIGURING.has(flag)));
  // The session itself will save that trust; this only supposes it.
  if (find(options, '--trust')) overrides.push('-c', `projects={${JSON.stringify(root)}={trust_level="trusted"}}`);
  const trust = await trustIn(root, overrides);
  if (trust.state === 'trusted' || trust.state === 'unknown') return [];
  if (!skipsReview || trust.state === 'disabled') throw trust.problem;
  if (trust.state === 'unreviewed' && isRegistered) return [];
  if (trust.state === 'unreviewed') throw notRegistered(CODEX_HOOKS);
  // With the person's leave to run unreviewed hooks, a session can bring its own, and the project needs no trust.
  const handler = `{type="command",command=${JSON.stringify(hookLine('codex'))},timeout=${HOOK_TIMEOUT_S}}`;
  return CODEX_HOOKS.events.flatMap((event) => ['-c', `hooks.${event}=[{hooks=[${handler}]}]`]);
}

/** JSON's strings and booleans are TOML's too. */
function override(key: string, value: string | boolean): string[] {
  return ['-c', `${key}=${JSON.stringify(value)}`];
}

function choosesSandbox(options: readonly Option[]): boolean {
  return find(options, ...SANDBOX_FLAGS) !== undefined || setsKey(options, 'sandbox_mode');
}

/** Ours would replace them. */
function hasOwnInstructions(options: readonly Option[], roots: readonly string[]): boolean {
  const own = userFolderOf('codex', process.env, homedir());
  const profile = find(options, '-p', '--profile')?.values[0];
  const files = [own, ...roots.map((root) => `${root}/.codex`)].map((folder) => `${folder}/config.toml`);
  if (profile) files.push(`${own}/${profile}.config.toml`);
  const isSet = (file: string) => /^\s*developer_instructions\s*=/m.test(realDisk.text(file) ?? '');
  return setsKey(options, 'developer_instructions') || files.some(isSet);
}
