import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { put, scratchRepo } from '../support/scratch';
import { CI, folderWith, inspect, PROJECTS, workflow } from './projects';

const NODE = PROJECTS.node.code;
const IMAGE = 'FROM node:22\nCOPY . .\nCMD ["node", "."]\n';
const GATE = { [CI]: workflow('npx mault check --since main') };
const BASELINE = { 'docs/mault-baseline.jsonl': '{"version":1}\n' };
const RANDOM = ['q7Hf', '2kLp', '9zWm', '4RtB'].join('');
const scripts = (table) => ({ 'package.json': JSON.stringify({ scripts: table }) });

it.each([
  ['env', 'missing', {}],
  ['env', 'partial', { '.env.example': '# TODO\n' }],
  ['env', 'done', { '.env.example': '# No variables are needed.\n' }],
  ['env', 'done', { '.env.example': 'PORT=3000\nAPI_KEY=your-api-key-here\nDB_PASSWORD=\nJWT_SECRET=changeme\n' }],
  ['env', 'done', { '.env.example': 'DATABASE_URL=postgres://user:password@localhost:5432/shop\n' }],
  ['env', 'done', { '.env.sample': Buffer.from('\uFEFFexport PORT=1\r\n', 'utf16le') }],
  ['env', 'partial', { '.env.example': `DB_PASSWORD="${RANDOM}"\n` }],
  ['env', 'partial', { '.env.example': `PORT=1\n# API_KEY=${RANDOM}\n` }],
  ['env', 'done', { '.env.example': `API_KEY=${RANDOM} # mault:allow-secret\n` }],
  ['env', 'partial', { '.env.example': 'PORT=1\n', '.gitignore': '.env*\n' }],
  ['env', 'done', { '.env.example': 'PORT=1\n', '.gitignore': '.env\n', '.env': `API_KEY=${RANDOM}\n` }],
  ['container', 'missing', { '.devcontainer/Dockerfile': IMAGE }],
  ['container', 'missing', { 'test/Dockerfile': IMAGE }],
  ['container', 'partial', { Dockerfile: '' }],
  ['container', 'partial', { Dockerfile: IMAGE.replace(/^/gm, '# ') }],
  ['container', 'partial', { Dockerfile: 'FROM node:22\n' }],
  ['container', 'partial', { Dockerfile: 'FROM node:22\nCOPY . .\n' }],
  ['container', 'partial', { Dockerfile: IMAGE, '.env': 'A=1' }],
  ['container', 'done', { Dockerfile: IMAGE, '.env': 'A=1', '.dockerignore': '**/.env*\n' }],
  ['container', 'done', { 'deploy/Containerfile': IMAGE.toLowerCase() }],
  ['container', 'done', { 'web.Dockerfile': 'FROM nginx\nCOPY site /usr/share/nginx/html\n' }],
  ['ci', 'missing', {}],
  ['ci', 'partial', { [CI]: '' }],
  ['ci', 'partial', { [CI]: 'jobs: [' }],
  ['ci', 'partial', { [CI]: workflow('npm ci && npm run build') }],
  ['ci', 'partial', { [CI]: workflow('npm install -D jest') }],
  ['ci', 'partial', { [CI]: workflow('npm test').replace('push', 'workflow_dispatch') }],
  ['ci', 'partial', { [CI]: workflow('npm test', '        continue-on-error: true\n') }],
  ['ci', 'partial', { [CI]: workflow('npm test', '        if: false\n') }],
  ['ci', 'partial', { [CI]: workflow('npm test'), ...scripts({ test: 'echo "Error: no test specified" && exit 1' }) }],
  ['ci', 'done', { [CI]: workflow('pnpm verify'), ...scripts({ verify: 'npm run unit', unit: 'node --test' }) }],
  ['ci', 'done', { [CI]: workflow('make ci'), Makefile: 'RUN = npx\nci: lint unit\n\nunit:\n\t@$(RUN) vitest\n' }],
  ['ci', 'partial', { [CI]: workflow('make lint'), Makefile: 'lint:\n\teslint .\ntest:\n\tvitest\n' }],
  ['ci', 'done', { [CI]: workflow('bash scripts/ci.sh'), 'scripts/ci.sh': 'set -e\nnpm t\n' }],
  ['ci', 'done', { [CI]: workflow('ls', '      - uses: ./t\n'), 't/action.yml': 'runs: { steps: [run: npm test] }' }],
  ['ci', 'done', { '.gitlab-ci.yml': 'unit:\n  script:\n    - npm ci\n    - npm test\n' }],
  ['ci', 'done', { '.gitlab-ci.yml': 'unit:\n  script:\n    - !reference [.setup, script]\n    - npm test\n' }],
  ['ci', 'done', { '.circleci/config.yml': 'jobs: { a: { steps: [run: { command: yarn test }] } }' }],
  ['ci', 'done', { Jenkinsfile: "pipeline { steps { sh 'npm test' } }" }],
  ['hooks', 'missing', {}],
  ['hooks', 'partial', { '.husky/pre-commit': '#!/bin/sh\n. "$(dirname "$0")/_/husky.sh"\necho hi\n' }],
  ['hooks', 'partial', { '.githooks/pre-commit': '#!/bin/sh\nexit 0\nnpm test\n' }],
  ['hooks', 'done', { '.husky/pre-commit': 'npx lint-staged\n' }],
  ['hooks', 'partial', { '.pre-commit-config.yaml': 'repos: []\n' }],
  ['hooks', 'done', { '.pre-commit-config.yaml': 'repos:\n  - repo: local\n    hooks: [id: ruff]\n' }],
  ['hooks', 'partial', { 'lefthook.yml': 'pre-push: { commands: { a: { run: npm test } } }' }],
  ['hooks', 'done', { 'lefthook.yml': 'pre-commit: { commands: { a: { run: npm test } } }' }],
  ['rulebook', 'missing', {}],
  ['rulebook', 'partial', { 'docs/mault.yaml': '# nothing\n' }],
  ['rulebook', 'partial', { 'docs/mault.yaml': 'version: [' }],
  ['rulebook', 'partial', { 'docs/mault.yaml': 'Write good code.' }],
  ['rulebook', 'partial', { 'docs/mault.yaml': 'deprecatedPatterns: [{ id: a, pattern: "(" }]' }],
  ['rulebook', 'done', { 'docs/mault.yaml': 'version: 1\n' }],
  ['governance', 'missing', {}],
  ['governance', 'partial', GATE],
  ['governance', 'partial', BASELINE],
  ['governance', 'partial', { ...GATE, 'docs/mault-baseline.jsonl': '' }],
  ['governance', 'partial', { ...BASELINE, [CI]: workflow('npx mault check --baseline') }],
  ['governance', 'partial', { ...GATE, 'docs/mault-baseline.jsonl': 'fine' }],
  ['governance', 'done', { ...BASELINE, ...GATE }],
  ['assistants', 'missing', { 'README.md': 'Always run npm test.' }],
  ['assistants', 'partial', { 'CLAUDE.md': 'Always use the latest style.\n## Testing\nTODO: write tests\n' }],
  ['assistants', 'partial', { 'CLAUDE.md': 'This is a test project.\n<!--\nRun npm test\n-->\n' }],
  ['assistants', 'done', { 'CLAUDE.md': 'See @docs/rules.md.', 'docs/rules.md': 'Write a test first.' }],
  ['assistants', 'done', { 'CLAUDE.md': 'Be brief.', 'AGENTS.md': 'Vor jedem Commit: `pytest`' }],
  ['assistants', 'done', { '.cursor/rules/tests.mdc': 'Every change needs tests.' }],
])('%s is %s with %j', (step, state, files) => {
  expect(inspect(step, folderWith({ ...NODE, ...files })).state).toBe(state);
});

it('takes no personal exclude list for a .gitignore, and minds what is already tracked', () => {
  const { root, git } = scratchRepo({ ...NODE, '.gitignore': 'node_modules\ndist\n' });
  put(root, { '.git/info/exclude': '.env\n', 'node_modules/a/index.js': '' });
  git('add', '-f', 'node_modules');
  expect(inspect('git', root).text).toContain('does not ignore .env');
  expect(inspect('git', root).text).toContain('node_modules/a/index.js: is installed or built');
});

it('reports a committed .env, and remembers it once untracked', () => {
  const { root, git } = scratchRepo({ '.env': 'PORT=1\n', '.env.example': 'PORT=\n' });
  expect(inspect('env', root)).toEqual({ state: 'partial', text: expect.stringContaining('.env: is committed') });
  git('rm', '-q', '.env');
  expect(inspect('env', root)).toEqual({ state: 'done', text: expect.stringContaining(".env: is still in git's") });
});

it('names the variables that the code reads and the example lacks', () => {
  const root = folderWith({ ...NODE, '.env.example': 'PORT=\n', 'src/a.ts': 'process.env.PORT + process.env.DB_URL' });
  expect(inspect('env', root).text).toContain('does not list DB_URL, which');
});

it('counts an installed hook only if git would run it', () => {
  const { root } = scratchRepo();
  put(root, { '.git/hooks/pre-commit': '#!/bin/sh\nnpm test\n' });
  expect(inspect('hooks', root).text).toContain('is not executable');
  chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
  expect(inspect('hooks', root).state).toBe('done');
});
