// A shell reports only the last command of a pipe, so `npm test | tail` would pass whatever the tests say.
import { Problem } from '../../support/problem';
import { system } from '../../support/system/system';

export interface Script {
  shell?: string;
  text: string;
}

/** Readers that stop early take the rest of their input, and `yes` may be cut off: a broken pipe is no verdict. */
const STRICT = `set -o pipefail
_mault_reader() { command "$@"; set -- $?; [ -p /dev/stdin ] && command head -c 268435456 >/dev/null; return $1; }
head() { _mault_reader head "$@"; }
grep() { _mault_reader grep "$@"; }
yes() { command yes "$@" || :; }
`;

/** Where the failure of a pipe can turn into a success, as in `! npm test | grep FAIL`. */
const TURNS_ROUND = /(^|[\s;&({])(!|if|until|while)\s|\|\|/;

/** The scripts that must all succeed for a check to pass. */
export function scriptsOf(command: string): Script[] {
  const plain = { text: command };
  const shell = system().posixShell();
  if (shell === undefined || !hasPipe(command)) return [plain];
  const strict = { shell: strictShell(command, shell), text: STRICT + command };
  return TURNS_ROUND.test(command) ? [plain, strict] : [strict];
}

function hasPipe(command: string): boolean {
  const live = command.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs, (quoted) =>
    /^".*(\$\(|`)/s.test(quoted) ? quoted : '',
  );
  return /(?<![|>])\|(?!\|)/.test(live);
}

function strictShell(command: string, usual: string): string {
  // Git Bash is bash already, and so is BusyBox's shell as far as pipes go.
  const [bash] = usual === '/bin/sh' ? (system().findProgram('bash') ?? []) : [usual];
  if (bash) return bash;
  if (system().findProgram('busybox')) return usual;
  throw new Problem(
    `the check "${command}" has a pipe, and without bash a failure behind it would go unseen`,
    'A person must install bash, or take the pipe out of the check.',
  );
}
