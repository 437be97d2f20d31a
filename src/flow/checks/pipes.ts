// A shell reports only the last command of a pipe, so `npm test | tail` would pass whatever the tests say.
import { realDisk } from '../../support/disk';
import { PACKAGE_ROOT } from '../../support/package';
import { Problem } from '../../support/problem';
import { system } from '../../support/system/system';
import { shellQuote } from '../../support/text';
import { scriptsReachedBy } from '../worktree/reached-scripts';

export interface Script {
  text: string;
  env?: Record<string, string>;
}

const STRICT_SHELL = `${PACKAGE_ROOT}/hooks/strict-shell.sh`;

/** Where the failure of a pipe can turn into a success, as in `! npm test | grep FAIL`. */
const TURNS_ROUND = /(^|[\s;&({'"])(!|if|until|while)\s|\|\|/;

/** The scripts that must all succeed for a check to pass. */
export function scriptsOf(command: string, root: string): Script[] {
  const plain = { text: command };
  const inPackages = canSetScriptShell(root) ? scriptsReachedBy(root, command).filter(hasPipe) : [];
  const piped = [...(hasPipe(command) ? [command] : []), ...inPackages];
  if (piped.length === 0 || system().posixShell() === undefined) return [plain];
  if (!system().findProgram('bash') && system().hasExec) {
    throw new Problem(
      `the check "${command}" has a pipe, and without bash a failure behind it would go unseen`,
      'A person must install bash, or take the pipe out of the check.',
    );
  }
  const text = `bash ${shellQuote(STRICT_SHELL)} -c ${shellQuote(command)}`;
  const strict = { text, env: inPackages.length > 0 ? { npm_config_script_shell: STRICT_SHELL } : undefined };
  return [command, ...inPackages].some((line) => TURNS_ROUND.test(line)) ? [plain, strict] : [strict];
}

/** Quoted text counts only where it is run: in a substitution, or by another shell. */
function hasPipe(line: string): boolean {
  const unquoted = line.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs, (text) => (/^".*(\$\(|`)/s.test(text) ? text : ''));
  return /(?<![|>])\|(?!\|)/.test(/\b(ba|da)?sh -[a-z]*c\b/.test(line) ? line : unquoted);
}

/** Not on Windows, which cannot start a script as a program, nor over the project's own choice. */
function canSetScriptShell(root: string): boolean {
  return system().hasExec && !realDisk.text(`${root}/.npmrc`)?.includes('script-shell');
}
