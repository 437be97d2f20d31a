import { join, posix } from 'node:path';
import { realDisk } from '../../support/disk';
import { folderOutput, type Stack } from './stack';

const PYTHON_INSTALLERS = [
  { sign: 'uv.lock', install: 'uv sync --locked', run: 'uv run ' },
  { sign: 'poetry.lock', install: 'poetry install', run: 'poetry run ' },
  { sign: 'Pipfile', install: 'pipenv sync --dev', run: 'pipenv run ' },
  { sign: 'requirements.txt', install: 'pip install -r requirements.txt', run: '' },
];

export const python: Stack = {
  id: 'python',
  name: 'Python',
  manifest: /(^|\/)(pyproject\.toml|setup\.(py|cfg)|Pipfile|[\w-]*requirements[\w.-]*\.txt|(tox|pytest)\.ini)$/,
  extensions: ['py'],
  testFile: /(^|\/)(test_[^/]*|[^/]*_test|tests?|conftest)\.py$|(^|\/)tests?\//,
  testCase: /^[ \t]*(async )?def test\w*\s*\(/m,
  testCommand: /(^|[\s/])(pytest|py\.test|tox|nox|nose2)(\s|$)|-m unittest\b|\b(manage\.py|django-admin|hatch) test\b/,
  frameworks: { pytest: /\bpytest\b/, unittest: /\b(import|from) unittest\b/, Django: /\bdjango\.test\b/ },
  outputs(project, manifest) {
    const exists = (name: string) => realDisk.kind(join(project.root, manifest, '..', name, 'pyvenv.cfg'));
    const environments = ['.venv', 'venv', 'env'].filter(exists).map((name) => folderOutput(name));
    // The top of a workspace may hold no code of its own.
    const folder = posix.dirname(manifest);
    const code = project.own.find(
      (file) => file.endsWith('/__init__.py') && (folder === '.' || file.startsWith(`${folder}/`)),
    );
    const samples = ['.', ...(code ? [posix.relative(folder, posix.dirname(code))] : [])].map((one) =>
      posix.join(one, '__pycache__/sample.pyc'),
    );
    return [{ pattern: '__pycache__/', samples }, ...environments];
  },
  tools(project, manifest) {
    const installer = PYTHON_INSTALLERS.find(({ sign }) => project.files.includes(posix.join(manifest, '..', sign)));
    return {
      install: installer?.install ?? 'pip install -e .',
      test: `${installer?.run ?? ''}pytest`,
      lint: `${installer?.run ?? ''}ruff check .`,
      framework: 'pytest, listed among the development dependencies',
      layout: 'tests/test_<name>.py',
      image: 'python (slim)',
      setupAction: 'actions/setup-python',
    };
  },
};

export const julia: Stack = {
  id: 'julia',
  name: 'Julia',
  manifest: /(^|\/)(Julia)?Project\.toml$/,
  extensions: ['jl'],
  testFile: /(^|\/)test\//,
  testCase: /@test(_throws|_logs)?[\s(]/,
  testCommand: /\bPkg\.test\(|\bjulia\b.*runtests\.jl|julia-actions\/julia-runtest/,
  frameworks: { Test: /\b(using|import)\b.*\bTest\b|^Test\s*=/m, TestItems: /\b(Re)?TestItem/ },
  outputs: () => [
    {
      pattern: '*.cov',
      samples: ['src/a.jl.cov', 'src/a.jl.1.cov', 'Manifest.toml', 'docs/build/a'],
    },
  ],
  tools: () => ({
    install: "julia --project -e 'using Pkg; Pkg.instantiate()'",
    test: "julia --project -e 'using Pkg; Pkg.test()'",
    lint: 'JuliaFormatter',
    framework: 'the Test standard library',
    layout: 'test/runtests.jl and the files that it includes',
    image: 'julia',
    setupAction: 'julia-actions/setup-julia',
  }),
};
