import { posix } from 'node:path';
import type { Commands, StackFolder } from './stack-folder';

const FOR_TESTS = ['test', 'tests', 'testing', 'dev'];

export function pythonCommands(stackFolder: StackFolder): Commands {
  const { project, detected, has, text } = stackFolder;
  const settings = ['pyproject.toml', 'setup.py', 'setup.cfg', 'tox.ini', 'pytest.ini', 'Pipfile'].map(text).join('\n');
  const requirements = FOR_TESTS.flatMap((name) => [
    `requirements-${name}.txt`,
    `requirements_${name}.txt`,
    `${name}-requirements.txt`,
    `requirements/${name}.txt`,
  ]);
  const lists = ['requirements.txt', ...requirements].filter(has);
  const mentions = (pattern: RegExp) => [settings, ...lists.map(text)].some((one) => pattern.test(one));
  const usesUnittest =
    detected.tests.length > 0 && detected.tests.every((file) => /unittest|django\.test|^\s*$/.test(project.text(file)));
  const usesPytest = mentions(/\bpytest\b/) || has('conftest.py') || !usesUnittest;
  const discovery =
    has('tests/__init__.py') || !detected.tests.some((file) => /(^|\/)tests\//.test(file)) ? '' : ' -s tests';
  const plain = has('manage.py') ? 'manage.py test' : `-m unittest discover${discovery}`;
  const runner = detected.tests.length > 0 || mentions(/\bpytest\b/) ? (usesPytest ? '-m pytest' : plain) : undefined;
  const manager = /^(uv|poetry|pipenv) /.exec(detected.tools.install)?.[1];
  if (manager) {
    return {
      install: detected.tools.install,
      test: runner && `${manager} run ${usesPytest ? 'pytest' : `python ${runner}`}`,
    };
  }
  // An environment of the worktree's own: pip would otherwise point the person's at this worktree.
  const extras = /^\[project\.optional-dependencies\]([\s\S]*?)(?=^\[|$(?![\s\S]))/m.exec(settings)?.[1] ?? '';
  const extra = FOR_TESTS.find((name) => new RegExp(`^${name}\\s*=`, 'm').test(extras));
  const isPackage = has('setup.py') || /^\[(project|build-system)\]/m.test(text('pyproject.toml'));
  const wanted = [
    ...lists.map((file) => `-r ${file}`),
    ...(isPackage ? [extra ? `-e '.[${extra}]'` : '-e .'] : []),
    ...(runner && usesPytest ? ['pytest'] : []),
  ];
  if (wanted.length === 0) return { test: runner && `python3 ${runner}` };
  const ignoring = project.ignores(posix.join(stackFolder.manifest, '../.venv/pyvenv.cfg'))
    ? []
    : ["echo '*' > .venv/.gitignore"];
  const install = ['python3 -m venv .venv', ...ignoring, `.venv/bin/pip install ${wanted.join(' ')}`].join(' && ');
  // At the root, mault puts .venv first on the PATH.
  return {
    install,
    test: runner && `${stackFolder.manifest.includes('/') ? '.venv/bin/python' : 'python3'} ${runner}`,
  };
}
