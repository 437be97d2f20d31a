// The programs that the guard stands on.
import { execa } from 'execa';
import { git } from '../../git/run';
import { CLIENT } from '../../hosts/claude/launch';
import { disablesHooks, settingsFiles } from '../../hosts/claude/settings';
import { clientVersion, objectionToClient } from '../../hosts/claude/version';
import { realDisk } from '../../support/disk';
import { system } from '../../support/system/system';
import { isAtLeast } from '../../support/versions';
import { type Finding, failed, ok, warning } from './diagnosis';

const OLDEST_NODE = '20.0.0';
const OLDEST_GIT = '2.31.0';
export const PATIENCE_MS = 10_000;

/** Agents run mault on the node that the PATH gives, which need not be the one that runs this. */
export async function checkNode(): Promise<Finding[]> {
  const { stdout } = await execa('node', ['--version'], { reject: false, timeout: PATIENCE_MS });
  const version = stdout?.replace(/^v/, '') || 'is not on the PATH';
  return [
    isAtLeast(version, OLDEST_NODE)
      ? ok(`Node ${version}`)
      : failed(`Node ${version}`, 'Put Node 20 or later on the PATH.'),
  ];
}

export function checkGit(): Finding[] {
  const version =
    /\d+\.\d+(\.\d+)?/.exec(git('.', ['--version'], { timeoutMs: PATIENCE_MS }))?.[0] ?? 'of unknown version';
  return [
    isAtLeast(version, OLDEST_GIT)
      ? ok(`git ${version}`)
      : failed(`git ${version} is too old`, `Install git ${OLDEST_GIT} or later.`),
  ];
}

/** Only Windows can lack one, so elsewhere there is nothing to say. */
export function checkShell(): Finding[] {
  if (system().name !== 'windows') return [];
  const bash = system().posixShell();
  if (bash) return [ok(`Git Bash at ${bash}`)];
  const cure = 'Install Git for Windows, or set CLAUDE_CODE_GIT_BASH_PATH to its bash.exe.';
  return [failed('Git Bash is missing, so agents have only PowerShell, where just plain mault commands run', cure)];
}

export async function checkClient(root: string): Promise<Finding[]> {
  const version = await clientVersion(root);
  const off = settingsFiles(root).filter((file) => realDisk.kind(file) && disablesHooks(file));
  const settings = off.map((file) =>
    failed(
      `${file} switches the hooks off, or cannot be read`,
      'Make it valid JSON, without disableAllHooks and with the plugin enabled.',
    ),
  );
  if (version === undefined) return [warning(`${CLIENT.program} is not on the PATH`, CLIENT.install), ...settings];
  const objection = objectionToClient(version);
  return [objection ? failed(objection.message, objection.cure) : ok(`Claude Code ${version}`), ...settings];
}
