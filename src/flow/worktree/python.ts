// An editable install ties a Python environment to one checkout. hooks/python/sitecustomize.py unties it, in whichever
// interpreter a command starts.
import { delimiter } from 'node:path';
import type { Checkout } from '../../git/layout';
import { tryGit } from '../../git/run';
import { realDisk } from '../../support/disk';
import { PACKAGE_ROOT } from '../../support/package';
import { Problem } from '../../support/problem';
import { linesRunBy } from './reached-scripts';
import { samePathIn } from './same-path';

type Environment = Readonly<Record<string, string | undefined>>;

const SHIM = `${PACKAGE_ROOT}/hooks/python`;

export function pythonEnvironment(
  checkout: Checkout,
  others: readonly string[],
  env: Environment,
): Record<string, string> {
  const { root, main } = checkout;
  if (!tryGit(root, ['ls-files', '--', '*.py'])) return {};
  const own = `${root}/.venv`;
  const isOwnWanted = realDisk.kind(`${own}/pyvenv.cfg`) && (root !== main || !env.VIRTUAL_ENV);
  const programs = `${own}/${realDisk.kind(`${own}/Scripts`) ? 'Scripts' : 'bin'}`;
  const rest = env.PYTHONPATH?.split(delimiter).filter((entry) => entry && entry !== SHIM) ?? [];
  return {
    ...(isOwnWanted && { VIRTUAL_ENV: own, PATH: [programs, env.PATH].join(delimiter) }),
    ...(others.length > 0 && {
      PYTHONPATH: [SHIM, ...rest].join(delimiter),
      MAULT_CHECKOUTS: [root, ...others].join(delimiter),
    }),
  };
}

/** Ways of starting Python that keep our PYTHONPATH from it. */
const SHUTS_OUT =
  /\bpython[\d.]*\s+(?:-\w+\s+)*-[a-zA-Z]*[IE]\w*|\benv\s+(?:-i|-u\s*PYTHONPATH)\b|\bunset\s+PYTHONPATH\b/;
const OWN_PATH = /\bPYTHONPATH(?: :?= |:?=)(\S*)/;

/** Throws for a check that would import the project from another checkout, whatever we set. */
export function demandOwnPython(command: string, root: string, others: readonly string[], env: Environment): void {
  for (const line of linesRunBy(root, command)) demandOfLine(line, command, root, others, env);
}

function demandOfLine(line: string, command: string, root: string, others: readonly string[], env: Environment): void {
  const [assignment, value = ''] = OWN_PATH.exec(line) ?? [];
  const means = SHUTS_OUT.exec(line)?.[0] ?? (value.includes('PYTHONPATH') ? undefined : assignment);
  if (means === undefined) return;
  const named = value.replace(/["']|\$\{?PWD\}?\/?|\$\((pwd|PWD|CURDIR)\)\/?|\.\//g, '').split(':');
  const isNamed = (folder: string) =>
    means === assignment &&
    named.some((one) => [`${root}/${one}`, `${root}/.`].includes(folder) || (/^\.?$/.test(one) && folder === root));
  for (const { file, folder } of editableInstalls(env)) {
    const own = samePathIn(folder, root, others);
    if (!own || isNamed(own) || (file.endsWith('.py') && isNamed(own.slice(0, own.lastIndexOf('/'))))) continue;
    throw new Problem(
      `the check "${command}" would test ${folder} and not this work: ${file} installs that folder as editable, and "${means}" keeps mault from pointing Python here`,
      'A person must take that out of the check, or give each worktree an environment of its own, by a worktrees.setup that makes .venv.',
    );
  }
}

function editableInstalls(env: Environment): { file: string; folder: string }[] {
  const libraries = [env.VIRTUAL_ENV, env.CONDA_PREFIX, env.HOME && `${env.HOME}/.local`].flatMap((prefix) =>
    prefix ? [`${prefix}/Lib`, ...realDisk.list(`${prefix}/lib`).map((name) => `${prefix}/lib/${name}`)] : [],
  );
  const files = libraries.flatMap((library) =>
    realDisk
      .list(`${library}/site-packages`)
      .flatMap((name) => (/\.pth$|editable.*\.py$/.test(name) ? `${library}/site-packages/${name}` : [])),
  );
  return files.flatMap((file) => {
    const folders = realDisk.text(file)?.match(/(?<=^|['"])(?:[A-Z]:)?[\\/][^'"\r\n]+/gm) ?? [];
    return folders.map((folder) => ({ file, folder }));
  });
}
