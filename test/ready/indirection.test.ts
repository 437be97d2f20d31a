import { expect, it } from 'vitest';
import { CI, folderWith, inspect, PROJECTS, workflow } from './projects';

const SCRIPTS = {
  'api/bin/all.sh': 'set -e\nbash bin/unit.sh\n',
  'api/bin/unit.sh': 'coverage run -m pytest\n',
  'lint.sh': 'ruff .\n',
};
const TASKS = `[tool.poe.tasks]
unit = "pytest -q"
all = ["lint", "unit"]
lint = "ruff ."
[tool.hatch.envs.dev.scripts]
cov = [
  "coverage run -m pytest",
]
[tool.pdm.scripts]
verify = { cmd = "pytest" }
`;

it.each([
  ['uv run bash bin/all.sh', 'done'],
  ['uv run --frozen --with coverage --group dev ./bin/all.sh', 'done'],
  ['uv --directory api run --only-group test bash bin/all.sh', 'done'],
  ['poetry -C api run bin/all.sh', 'done'],
  ['CI=1 poetry run sh bin/all.sh', 'done'],
  ['timeout 10m xvfb-run -a pipenv run bin/all.sh', 'done'],
  ['docker compose exec -T api bash bin/all.sh', 'done'],
  ['uv run poe all', 'done'],
  ['hatch run dev:cov', 'done'],
  ['pdm run verify', 'done'],
  ['uv run bash lint.sh', 'partial'],
  ['uv run poe lint', 'partial'],
])('CI that runs %s is %s', (command, state) => {
  const files = { ...PROJECTS.python.code, ...SCRIPTS, 'pyproject.toml': TASKS, [CI]: workflow(command) };
  expect(inspect('ci', folderWith(files)).state).toBe(state);
});

const builds = (build, more) => ({
  'package.json': JSON.stringify({ scripts: { build, js: 'babel src -d es' }, ...more }),
  'a.js': '',
});

it.each([
  [
    'made/',
    {
      ...builds('tsc -p tsconfig.dist.json'),
      'tsconfig.dist.json': '{ "extends": "./base" }',
      'base.json': '{ "outDir": "./made" }',
    },
  ],
  ['distribution/', builds('tsc', { exports: { default: './distribution/index.js' } })],
  ['www/', { ...builds('vite build'), 'vite.config.ts': "export default { build: { outDir: 'www' } }" }],
  ['site/', builds('esbuild a.js --outdir=site')],
  ['es/', builds('npm run js')],
  [
    'shop',
    { 'go.mod': 'module a\n', 'main.go': 'package main\n', Makefile: 'APP := shop\nall:\n\tgo build -o $(APP)\n' },
  ],
])('the build goes to %s', (output, files) => {
  const ignoring = (more) =>
    inspect('git', folderWith({ ...files, '.gitignore': `.env\nnode_modules\n${more}` })).text.split('\n')[1];
  expect(ignoring('dist')).toBe(`.gitignore: does not ignore ${output}`);
  expect(ignoring(output)).toContain('.gitignore: ignores');
});

it('lists evidence that two files lead to once', () => {
  const root = folderWith({ 'CLAUDE.md': '@AGENTS.md\n', 'AGENTS.md': 'Run `npm test`.\n' });
  expect(inspect('assistants', root).text).toBe('AGENTS.md:1: tells assistants how to test');
});
