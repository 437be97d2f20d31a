// The programs that the guard stands on.
import { execa } from 'execa';
import { git } from '../../git/run';
import { ofAnyClient } from '../../hosts/table';
import { failed, ok, type Result } from '../../support/diagnosis';
import { system } from '../../support/system/system';
import { isAtLeast } from '../../support/versions';

const OLDEST_NODE = '20.0.0';
const OLDEST_GIT = '2.31.0';
export const PATIENCE_MS = 10_000;

/** Agents run mault on the node that the PATH gives, which need not be the one that runs this. */
export async function checkNode(): Promise<Result[]> {
  const { stdout } = await execa('node', ['--version'], { reject: false, timeout: PATIENCE_MS });
  const version = stdout?.replace(/^v/, '') || 'is not on the PATH';
  return [
    isAtLeast(version, OLDEST_NODE)
      ? ok(`Node ${version}`)
      : failed(`Node ${version}`, 'Put Node 20 or later on the PATH.'),
  ];
}

export function checkGit(): Result[] {
  const version =
    /\d+\.\d+(\.\d+)?/.exec(git('.', ['--version'], { timeoutMs: PATIENCE_MS }))?.[0] ?? 'of unknown version';
  return [
    isAtLeast(version, OLDEST_GIT)
      ? ok(`git ${version}`)
      : failed(`git ${version} is too old`, `Install git ${OLDEST_GIT} or later.`),
  ];
}

/** Only Windows can lack one, so elsewhere there is nothing to say. */
export function checkShell(): Result[] {
  if (system().name !== 'windows') return [];
  const bash = system().posixShell();
  if (bash) return [ok(`Git Bash at ${bash}`)];
  const cure = `Install Git for Windows, or set ${ofAnyClient('shellVariables')[0]?.gitBash} to its bash.exe.`;
  return [failed('Git Bash is missing, so agents have only PowerShell, where just plain mault commands run', cure)];
}
