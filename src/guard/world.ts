// The real machine, behind the interfaces that effects and rules see it through.

import type { GitFacts, World } from '../effects/world';
import { checkoutAt, currentBranch } from '../git/layout';
import { tryGit } from '../git/run';
import type { Environment } from '../hosts/host';
import { real, realDisk } from '../support/disk';
import { memoized } from '../support/memo';
import { childOf, HOST_STYLE, parentOf } from '../support/paths';
import type { Assignment } from './actor';

export function homeOf(env: Environment): string {
  return real(env.HOME || env.USERPROFILE || (require('node:os') as typeof import('node:os')).homedir(), '/');
}

export function worldOf(cwd: string, env: Environment, root?: string): World {
  // Asking the file system beats guessing from the platform: macOS can mind case, and a mount on Linux can ignore it.
  const ignoreCase = root === undefined ? HOST_STYLE.ignoreCase : realDisk.kind(`${root}/.GIT`) !== undefined;
  return {
    disk: realDisk,
    style: { ...HOST_STYLE, ignoreCase },
    cwd: real(cwd, root ?? '/'),
    home: homeOf(env),
    temp: real(env.TMPDIR || env.TEMP || env.TMP || '/tmp', '/'),
    env,
    git: gitFacts(env),
  };
}

/** The machine as a call of this assignment finds it. */
export function worldFor({ caller, env, checkout, policy }: Assignment): World {
  return { ...worldOf(caller.cwd, env, checkout.root), runners: policy.safety.runners };
}

function gitFacts(env: Environment): GitFacts {
  const checkoutOf = memoized((folder: string): string | undefined => {
    if (realDisk.kind(childOf(folder, '.git'))) return folder;
    return parentOf(folder) === folder ? undefined : checkoutOf(parentOf(folder));
  });
  const ask = memoized((question: string) => {
    const [checkout = '', ...args] = question.split('\0');
    return tryGit(checkout, args);
  });
  return {
    checkoutOf,
    branchOf: memoized((root: string) => {
      const checkout = checkoutAt(root);
      return checkout && currentBranch(checkout);
    }),
    mayConfigure: (checkout, pattern) =>
      configTexts(checkout, env).some((text) => new RegExp(`${pattern}|include`, 'i').test(text)),
    ask: (checkout, args) => ask([checkout, ...args].join('\0')),
  };
}

function configTexts(root: string, env: Environment): string[] {
  const { commonDir = '', gitDir = '' } = checkoutAt(root) ?? {};
  const home = homeOf(env);
  const own = [env.GIT_CONFIG_GLOBAL, `${home}/.gitconfig`, `${env.XDG_CONFIG_HOME || `${home}/.config`}/git/config`];
  const files = [env.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig', ...own, `${commonDir}/config`, `${gitDir}/config.worktree`];
  const inherited = Object.entries(env).flatMap(([name, value = '']) => (name.startsWith('GIT_CONFIG_') ? value : []));
  return [...files.flatMap((file) => (file && realDisk.text(file)) || []), ...inherited];
}
