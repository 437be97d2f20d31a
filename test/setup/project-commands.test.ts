import { expect, test } from 'vitest';
import { findCheckout } from '../../src/git/layout';
import { parsePolicy } from '../../src/policy/parse';
import { openProject } from '../../src/ready/project';
import { STACKS } from '../../src/ready/stacks/detect';
import { projectCommands } from '../../src/setup/project-commands/project-commands';
import { starterPolicy } from '../../src/setup/starter-policy';
import { scratchRepo } from '../support/scratch';

const manifest = (fields) => JSON.stringify({ devDependencies: { vitest: '4' }, ...fields });
const TESTED = manifest({ scripts: { test: 'vitest run' } });
const VENV = 'python3 -m venv .venv &&';
const PYTHON = { 'a.py': '', 'tests/test_a.py': 'def test_a(): pass', '.gitignore': '.venv\n' };

const CASES = [
  ['node', { 'package.json': TESTED, 'package-lock.json': '' }, ['npm test'], 'npm ci'],
  [
    'node',
    {
      'package.json': manifest({}),
      'pnpm-lock.yaml': '',
      'pnpm-workspace.yaml': '',
      'packages/a/package.json': TESTED,
    },
    ['pnpm --recursive test'],
    'pnpm install --frozen-lockfile',
  ],
  [
    'node',
    { 'package.json': manifest({ scripts: { test: 'echo "Error: no test specified"' } }) },
    [],
    'npm install --no-package-lock',
  ],
  [
    'python',
    { ...PYTHON, 'pyproject.toml': '[project]\n[project.optional-dependencies]\ndocs = []\ntest = ["pytest"]\n' },
    ['python3 -m pytest'],
    `${VENV} .venv/bin/pip install -e '.[test]' pytest`,
  ],
  ['python', { ...PYTHON, 'pyproject.toml': '', 'uv.lock': '' }, ['uv run pytest'], 'uv sync --locked'],
  ['python', { ...PYTHON, 'pyproject.toml': '', 'poetry.lock': '' }, ['poetry run pytest'], 'poetry install'],
  [
    'python',
    { 'manage.py': '', 'shop/tests.py': 'from django.test import TestCase', 'requirements.txt': 'django' },
    ['python3 manage.py test'],
    `${VENV} echo '*' > .venv/.gitignore && .venv/bin/pip install -r requirements.txt`,
  ],
  [
    'python',
    { 'a.py': '', 'tests/test_a.py': 'import unittest' },
    ['python3 -m unittest discover -s tests'],
    undefined,
  ],
  ['go', { 'go.mod': '', 'a.go': '' }, ['go test ./...'], 'go mod download'],
  [
    'rust',
    { 'Cargo.toml': '[workspace]', 'a/Cargo.toml': '', 'a/src/lib.rs': '' },
    ['cargo test --workspace'],
    'cargo fetch',
  ],
  [
    'java',
    { 'pom.xml': '', mvnw: '', 'src/A.java': '' },
    ['./mvnw -B verify'],
    './mvnw -B dependency:resolve --fail-never',
  ],
  ['java', { 'build.gradle.kts': '', 'src/A.kt': '' }, ['gradle test'], 'gradle dependencies'],
  [
    'dotnet',
    { 'Shop.sln': '', 'src/A/A.csproj': '', 'src/A/A.cs': '', 'tests/B/B.csproj': '' },
    ['dotnet test'],
    'dotnet restore',
  ],
  [
    'cpp',
    { 'CMakeLists.txt': '', 'a.cpp': '' },
    ['cmake --build build && ctest --test-dir build --output-on-failure'],
    'cmake -B build',
  ],
  ['swift', { 'Package.swift': '', 'Sources/A.swift': '' }, ['swift test'], 'swift package resolve'],
  [
    'julia',
    { 'Project.toml': '', 'src/A.jl': '' },
    ["julia --project -e 'using Pkg; Pkg.test()'"],
    "julia --project -e 'using Pkg; Pkg.instantiate()'",
  ],
  [
    'two',
    { 'web/package.json': TESTED, 'web/yarn.lock': '', 'web/a.js': '', 'api/go.mod': '', 'api/a.go': '' },
    ['(cd web && yarn test)', '(cd api && go test ./...)'],
    '(cd web && yarn install --frozen-lockfile) && (cd api && go mod download)',
  ],
  ['make', { Makefile: 'check: all\n\ttrue\n' }, ['make check'], undefined],
];

test.each(CASES)('%s, case %#: the commands are found, and survive the policy file', (_, files, checks, setup) => {
  const { root } = scratchRepo(files, { commit: false });
  expect(projectCommands(openProject(root))).toEqual({ checks, setup });
  const policy = parsePolicy([{ file: 'policy.yaml', text: starterPolicy(findCheckout(root)) }]);
  expect([policy.checks, policy.worktrees.setup]).toEqual([checks, setup]);
});

test('every stack that ready knows has a case', () => {
  expect(STACKS.map(({ id }) => id).filter((id) => !CASES.some(([name]) => name === id))).toEqual([]);
});

test('init says when it finds no test command, and doctor warns', async () => {
  const repo = scratchRepo({ 'README.md': '' });
  expect((await repo.mault(['init', '--no-plugin'])).stdout).toContain('no test command was found');
  expect((await repo.mault(['doctor'])).stdout).toContain('the policy has no checks');
});
