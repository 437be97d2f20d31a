import { loadExeca } from '../support/execa';
import { Problem } from '../support/problem';
import { system } from '../support/system/system';

const TIMEOUT_MS = 600_000;

interface Options {
  env?: Record<string, string>;
  /** The repository's hooks run after all. */
  hooks?: boolean;
}

/**
 * For a git command that changes a working tree or a branch. It runs in a process group of its own, so that it finishes
 * even when mault is killed, and without the repository's hooks, since the change is mault's and not a person's.
 */
export async function tryGitToEnd(
  cwd: string,
  args: readonly string[],
  { env, hooks }: Options = {},
): Promise<{ ok: boolean; output: string }> {
  // Git would look for submodules in a worktree that has none yet; they are brought up to date afterwards.
  const settings = ['-c', 'submodule.recurse=false', ...(hooks ? [] : ['-c', 'core.hooksPath=/dev/null'])];
  const execa = await loadExeca();
  const { failed, all, shortMessage } = await execa('git', ['-C', cwd, ...settings, ...args], {
    env: { GIT_TERMINAL_PROMPT: '0', ...env },
    detached: system().hasGroups,
    cleanup: false,
    stdin: 'ignore',
    all: true,
    reject: false,
    timeout: TIMEOUT_MS,
  });
  return { ok: !failed, output: all?.trim() || (shortMessage ?? '') };
}

export async function gitToEnd(cwd: string, args: readonly string[], options?: Options): Promise<void> {
  const { ok, output } = await tryGitToEnd(cwd, args, options);
  if (!ok)
    throw new Problem(`git ${args[0]} failed: ${output}`, `Put right what git reports in ${cwd}, then try again.`);
}
