// Types the commands of docs/recipes.md, and compares what they print with what the page shows.
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, onTestFinished, test } from 'vitest';
import { CLIENT_BIN, scriptedApi } from '../support/client';
import { codex } from '../support/clients/codex';
import { binOf, playing, serve } from '../support/clients/drive';
import { TRUST } from '../support/clients/trust';
import { blocks, steady, typedIn } from '../support/pages';
import { project } from '../support/project';
import { put, ROOT, read, run, scratchFolder, scratchRepo } from '../support/scratch';

const PAGE = 'docs/recipes.md';
const SHOP = { 'src/cart/total.js': '', 'src/auth/login.js': '', 'package.json': '{ "scripts": { "test": "true" } }' };

function recipe(title, repo) {
  Object.assign(repo.env, {
    PATH: `${ROOT}/bin:${CLIENT_BIN}:${repo.env.PATH}`,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
  });
  let cwd = repo.root;
  const shell = async (command) => {
    const { stdout, stderr } = await run(['bash', '-c', `{ ${command}; } 2>&1; pwd >&2`], { cwd, env: repo.env });
    cwd = stderr.trim();
    return stdout.replaceAll(repo.home, '/home/ada').replaceAll(repo.base, '/home/ada');
  };
  return {
    shell,
    shown: (language) => blocks(PAGE, language, title)[0],
    /** Adds the recipe's YAML to the policy. JSON is YAML too. */
    configure() {
      const merged = { ...load(read(repo.root, '.mault/policy.yaml')), ...load(this.shown('yaml')) };
      put(repo.root, { '.mault/policy.yaml': JSON.stringify(merged) });
    },
    async play(...numbers) {
      const sessions = numbers.map((number) => blocks(PAGE, 'console', title)[number]);
      for (const { command, shown } of typedIn(sessions.join('')))
        expect(steady(await shell(command)), command).toMatch(shown);
    },
  };
}

/** Claude Code runs these commands, each in the first conversation whose role has one left. */
async function scriptClaude(repo, steps) {
  const api = await scriptedApi(({ messages }) => {
    const command = steps[/mault: you are the (\w+)/.exec(JSON.stringify(messages))[1]].shift();
    return command && { tool: 'Bash', input: { command } };
  });
  onTestFinished(api.close);
  Object.assign(repo.env, api.env, { PATH: repo.env.PATH });
  put(repo.home, { '.claude/settings.json': '{ "permissions": { "allow": ["Bash"] } }' });
  return api;
}

const HAND_IN = 'git commit -qam Work && mault receipt --summary "Totals include tax" && mault task submit';
const SET_UP = 'mault init && git add -A && git commit -qm "Set up mault"';

test('keep an agent in a folder', () => recipe('Keep an agent in a folder', scratchRepo(SHOP)).play(0, 1, 2));

test('a monorepo', async () => {
  const members = ['packages/cart', 'packages/ui', 'apps/web'].flatMap((path) => [
    [`${path}/package.json`, JSON.stringify({ name: path.split('/')[1], scripts: { test: 'node index.js' } })],
    [`${path}/index.js`, ''],
  ]);
  const root = { workspaces: ['packages/*', 'apps/*'], scripts: { test: 'npm test --workspaces' } };
  const repo = scratchRepo({ ...Object.fromEntries(members), 'package.json': JSON.stringify(root) });
  const { shell, play } = recipe('A monorepo', repo);
  await shell('npm install --package-lock-only && git add -A && git commit -qm Lock');
  await play(0, 1, 2);
});

// The part in between installs from PyPI, which the tests do without.
test('a Python project', async () => {
  const repo = scratchRepo({
    'pyproject.toml': [
      '[build-system]\nrequires = ["setuptools"]\nbuild-backend = "setuptools.build_meta"',
      '[project]\nname = "shop"\nversion = "1.0"\n[project.optional-dependencies]\ntest = ["pytest"]\n',
    ].join('\n'),
    'src/shop/__init__.py': '',
    'src/shop/cart.py': 'def total(prices):\n    return sum(prices)\n',
    'tests/test_cart.py': 'from shop.cart import total\n\ndef test_total():\n    assert total([1, 2]) == 3\n',
  });
  await recipe('A Python project', repo).play(0, 2);
});

test('a shared changelog', async () => {
  const repo = scratchRepo({ ...SHOP, 'CHANGELOG.md': '# Unreleased\n\n' });
  const page = recipe('A shared changelog', repo);
  await page.shell(SET_UP);
  page.configure();
  await page.play(0);
  const worker = [];
  await scriptClaude(repo, { worker });
  for (const [file, line] of Object.entries({ 'cart/total': 'Totals include tax', 'auth/login': 'Log in by email' })) {
    worker.push('mault task claim', `echo // >> src/${file}.js; echo "- ${line}" >> CHANGELOG.md`, HAND_IN);
    await page.shell('mault start worker');
  }
  await page.play(1);
});

test('a dev server for each worker', async () => {
  const repo = scratchRepo({ 'index.html': '', '.gitignore': '.env\n', 'package.json': '{}' });
  const page = recipe('A dev server for each worker', repo);
  // Vitest has brought Vite.
  repo.env.PATH += `:${ROOT}/node_modules/.bin`;
  await page.shell(SET_UP);
  put(repo.root, { 'package.json': page.shown('json'), '.env': 'VITE_NAME=shop\n' });
  await page.play(0);
  const serveAndEnd = `mkfifo /tmp/$MAULT_SESSION; setsid npm run dev > /tmp/$MAULT_SESSION 2>&1 &
    test -f .env && sed -n '/Local/{p;q;}' /tmp/$MAULT_SESSION; kill -- -$!; rm /tmp/$MAULT_SESSION`;
  const worker = [];
  const api = await scriptClaude(repo, { worker });
  for (const slot of ['a', 'b']) {
    worker.push(serveAndEnd);
    await page.shell('mault start worker');
    // Work that was left there keeps the next worker out of this worktree.
    put(repo.base, { [`shop-worker-${slot}/unfinished.txt`]: '' });
  }
  const lines = Object.values(api.results).map(({ text }) => text.trim());
  expect(new Set(lines).size).toBe(2);
  for (const line of lines) expect(steady(page.shown('text'))).toContain(steady(line));
});

test('a team on GitHub', async () => {
  const shop = await project('local', { files: SHOP, policy: 'checks: [npm test]', remote: true });
  const page = recipe('A team on GitHub', shop);
  // The remote is a folder, so its address does not name the repository.
  put(shop.root, { '.mault/policy.yaml': `${page.shown('yaml')}  repo: acme/shop\nchecks: [npm test]\n` });
  await page.shell('mault init');
  await page.play(0);
  const worker = `git clone -q ${shop.bare} ../mate && cd ../mate && git worktree add -q --detach ../work && cd ../work`;
  await page.shell(`(${worker} && mault task claim && echo // >> src/cart/total.js && ${HAND_IN})`);
  await page.play(1);
});

test('a mixed team of clients', async () => {
  const repo = scratchRepo(SHOP);
  const page = recipe('A mixed team of clients', repo);
  const work = ['mault task claim', 'echo // >> src/auth/login.js', 'echo // >> src/cart/total.js', HAND_IN];
  const api = await serve(codex, repo.home, playing({ 'Your role is worker': work.map(codex.shell) }));
  onTestFinished(api.close);
  Object.assign(repo.env, api.env, { PATH: `${binOf(codex)}:${repo.env.PATH}` });
  await scriptClaude(repo, {
    review: ['mault task merge 1', 'mault receipt --summary Merged'],
    tester: ['mault receipt --summary Tested'],
    compliance: ['mault receipt --summary Audited'],
  });
  await page.shell(SET_UP);
  page.configure();
  repo.git('commit', '-qam', 'Codex writes');
  await page.play(0);
  await TRUST.codex(repo);
  await page.play(1);
});

test('upgrading', async () => {
  const older = scratchFolder();
  for (const part of ['package.json', '.claude-plugin', 'bin', 'dist', 'hooks', 'policies'])
    cpSync(join(ROOT, part), join(older, part), { recursive: true, filter: (path) => !path.endsWith('code-cache') });
  put(older, { 'dist/build.json': JSON.stringify({ ...JSON.parse(read(older, 'dist/build.json')), builtAt: '2000' }) });
  appendFileSync(join(older, 'policies/roles.yaml'), '# Older\n');
  const page = recipe('Upgrading', scratchRepo(SHOP));
  await page.shell(`${older}/bin/mault init && ${older}/bin/mault task add --title "Cart totals" --zone src/cart`);
  await page.play(0);
});
