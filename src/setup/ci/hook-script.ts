// The shell text of the pre-commit hook. It may be committed, so it names no path of this machine.

const BEGIN = '# >>> mault: added by mault init --ci, removed by mault uninstall';
const END = '# <<< mault';

/** A subshell, so that nothing leaks into the rest of the hook. Safe under set -eu. */
const CHECK_BLOCK = `${BEGIN}
(
  node=$(git config mault.node) && PATH="$PATH:\${node%/*}"
  for mault in node_modules/.bin/mault "$(command -v mault)" "$(git config mault.bin)"; do
    if [ -x "$mault" ]; then exec "$mault" check --staged; fi
  done
  echo "mault was not found, so this commit is not checked. Install it and run: mault init --ci" >&2
) || exit $?
${END}
`;

export const NEW_HOOK = '#!/bin/sh\n# This file was created by mault.\n';

export const KEPT_SUFFIX = '-before-mault';

/** Hooks find their files by their own name and folder, so the earlier one keeps its name, depth and neighbours. */
export const CHAINING_HOOK = `#!/bin/sh
# The hook that was here before mault is in the folder beside this one, and runs now.
hooks=$(CDPATH= cd -P -- "$(dirname -- "$0")" && pwd) || exit
kept="$hooks${KEPT_SUFFIX}"
for entry in "$hooks"/* "$hooks"/.[!.]*; do
  name=\${entry##*/}
  if [ -e "$entry" ] && [ "$name" != pre-commit ] && [ ! -e "$kept/$name" ]; then
    ln -s "../\${hooks##*/}/$name" "$kept/$name" 2>/dev/null
  fi
done
if [ -x "$kept/pre-commit" ]; then "$kept/pre-commit" "$@" || exit; fi
`;

const BLOCK = new RegExp(`^${BEGIN}\\r?\\n[\\s\\S]*?^${END}(\\r?\\n|$)`, 'm');
const SHELL_SHEBANG = /^#!.*[\s/](ba|da|z|k|a)?sh(\s.*)?\n/;
/** Husky before version 9 runs the whole file again from this line. */
const HUSKY_PRELUDE = /^\. .*husky\.sh"?\r?\n/m;

export function hasBlock(script: string): boolean {
  return BLOCK.test(script);
}

/** Git gives a text file without a #! line to sh. */
export function isShellScript(script: string): boolean {
  return !script.includes('\0') && (SHELL_SHEBANG.test(script) || !script.startsWith('#!'));
}

/** The block goes first, where no exit or exec of the script can skip it. */
export function withBlock(script: string): string {
  if (hasBlock(script)) return script.replace(BLOCK, () => CHECK_BLOCK);
  const opening = HUSKY_PRELUDE.exec(script) ?? /^#!.*\r?\n/.exec(script);
  const at = opening ? opening.index + opening[0].length : 0;
  return script.slice(0, at) + CHECK_BLOCK + script.slice(at);
}

export function withoutBlock(script: string): string {
  return script.replace(BLOCK, '');
}
