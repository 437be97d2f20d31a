// The ways by which the client comes to load the plugin.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLAUDE, CLIENT_BIN, driveClient } from '../support/client';
import { freshCopy, npmEnvironment } from '../support/copy';
import { put, ROOT, read, run, scratchFolder, scratchRepo } from '../support/scratch';

const STRAY = [{ tool: 'Bash', input: { command: 'touch docs/b.md' } }];

function newProject(more = {}) {
  const repo = scratchRepo({ 'src/cart/a.ts': '', 'docs/a.md': '' });
  const env = {
    ...repo.env,
    PATH: `${CLIENT_BIN}:${repo.env.PATH}`,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    ...more,
  };
  return { ...repo, env, here: { cwd: repo.root, env } };
}

/** Git's own server, on loopback. */
async function gitUrl(root) {
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, 'http://localhost');
    const env = {
      ...{ PATH: process.env.PATH, GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: '1', REQUEST_METHOD: request.method },
      ...{ PATH_INFO: pathname.replace('/mault.git', '/.git'), QUERY_STRING: search.slice(1) },
      CONTENT_TYPE: request.headers['content-type'],
    };
    const input = Buffer.concat(await request.toArray());
    const reply = execFileSync('git', ['http-backend'], { env, input, maxBuffer: 2 ** 28 });
    const body = reply.indexOf('\r\n\r\n') + 4;
    response.setHeader('content-type', /Content-Type: (.*)/.exec(reply.toString('latin1', 0, body))[1]);
    response.end(reply.subarray(body));
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/mault.git`;
}

test('the plugin alone, from a git URL, ends in a refusal; /mault:init follows', { timeout: 600_000 }, async () => {
  const { root, home, here } = newProject(npmEnvironment());
  const opening = /^```sh\n(claude plugin[\s\S]*?)^```/m.exec(read(ROOT, 'docs/install.md'))[1];
  const clone = scratchFolder();
  execFileSync('git', ['init', '-q', clone], { env: here.env });
  execFileSync('git', ['-C', clone, 'remote', 'add', 'origin', await gitUrl(freshCopy())], { env: here.env });
  const installed = await run(['sh', '-ec', opening], { ...here, cwd: clone });
  expect(installed.code, installed.stderr).toBe(0);
  const copy = join(home, '.claude/plugins/cache/mault-runtime/mault', JSON.parse(read(ROOT, 'package.json')).version);
  const open = (prompt, steps) =>
    driveClient({ ...here, args: [], prompt, scripts: { [prompt.split(' ')[0]]: steps } });

  expect((await open('PLAIN', STRAY)).results.PLAIN_0.error).toBe(false);
  expect(existsSync(join(copy, 'dist'))).toBe(false);
  const { results } = await driveClient({
    ...here,
    args: [],
    prompt: '/mault:zone src/cart',
    scripts: { zone: STRAY },
  });
  expect(results.zone_0.text).toMatch(/^[^[]*BLOCKED \[zone\]/);

  await open('/mault:init', []);
  expect(read(root, '.mault/policy.yaml')).toContain('version: 1');
  const mault = (command) => run([process.execPath, join(copy, 'bin/mault'), command], here);
  expect((await mault('init')).stdout).toContain('the plugin is registered');
  expect((await mault('doctor')).stdout).toContain(`${copy} refused`);
});

test('the guard outlives the installation that set it up, and doctor tells of the copy that is loaded', async () => {
  const { root, home, here } = newProject();
  const [older, newer] = ['0.0.1', '99.0.0'].map((version) => {
    const folder = scratchFolder();
    for (const part of ['.claude-plugin', 'bin', 'dist', 'hooks', 'policies'])
      cpSync(join(ROOT, part), join(folder, part), { recursive: true, filter: (path) => !path.endsWith('code-cache') });
    put(folder, { 'package.json': JSON.stringify({ version }) });
    return (command) =>
      run([process.execPath, join(folder, 'bin/mault'), command], here).then((reply) => ({ ...reply, folder }));
  });
  const kept = join(home, '.local/share/mault-runtime');
  await older('init');
  expect((await newer('doctor')).stdout).toMatch(/warning +guard .* older than this command: 0\.0\.1 against 99\.0\.0/);
  rmSync((await newer('init')).folder, { recursive: true });
  await older('init');
  expect(read(kept, 'package.json')).toContain('99.0.0');

  put(root, { '.mault/current-task.json': '{ "role": "worker", "zone": "src" }' });
  const { results } = await driveClient({ ...here, args: [], scripts: { MAIN: STRAY } });
  expect(results.MAIN_0.text).toContain('BLOCKED [zone]');

  rmSync(kept, { recursive: true });
  expect(await older('doctor')).toMatchObject({ code: 1, stdout: expect.stringContaining('the guard is off') });
  await older('init');
  expect((await older('doctor')).code).toBe(0);
  expect((await run([CLAUDE, 'plugin', 'validate', '--strict', kept], here)).code).toBe(0);
});
