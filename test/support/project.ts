// A scratch project with a queue, and the steps that its people and workers take.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, inject } from 'vitest';
import { openQueue } from '../../src/flow/queue/open';
import { findCheckout } from '../../src/git/layout';
import { loadPolicy } from '../../src/state/policy-file';
import { writeReceipt } from '../../src/state/receipts';
import { createSession } from '../../src/state/sessions';
import { FakeGitHub } from './github/server';
import { put, read, scratchRepo } from './scratch';
import { makeSession } from './shop';

/** A *.backends.test.ts file runs twice: on the local queue under npm test, and on GitHub with the slow tests. */
export const backend = inject('backend');

const clients = [];
afterAll(() => {
  for (const client of clients.splice(0)) client.kill();
});

/** `remote` gives a project of the local backend a GitHub too. */
export async function project(backend = 'local', { files = {}, policy = '', remote = backend === 'github' } = {}) {
  const queue = `queue: { backend: ${backend}${remote ? ', repo: acme/shop' : ''} }`;
  const repo = scratchRepo({
    '.mault/policy.yaml': `version: 1\n${queue}\n${policy}\n`,
    'README.md': 'Shop\n',
    ...files,
  });
  const shop = new Project(repo, backend);
  if (remote) await shop.connect();
  return shop;
}

class Project {
  hub;
  private made = 0;

  constructor(repo, backend) {
    Object.assign(this, repo, { backend, bare: join(repo.base, 'remote.git') });
    this.env.TMPDIR = join(repo.base, 'tmp');
    mkdirSync(this.env.TMPDIR);
  }

  async connect() {
    this.git('clone', '-q', '--bare', '.', this.bare);
    this.git('remote', 'add', 'origin', this.bare);
    this.git('fetch', '-q', 'origin');
    this.hub = new FakeGitHub((...args) => this.gitIn(this.bare, ...args));
    Object.assign(this.env, await this.hub.start());
  }

  /** `mault task ...`, whatever its exit code. */
  task(args, cwd = this.root, env = {}) {
    return this.mault(['task', ...args], { cwd, env });
  }

  /** `mault task ... --json`, which must succeed. */
  async ok(args, cwd = this.root, env = {}) {
    const { code, stdout, stderr } = await this.task([...args, '--json'], cwd, env);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  /** What a command that must fail says. */
  async refusal(args, cwd = this.root, env = {}) {
    const { code, stderr } = await this.task(args, cwd, env);
    expect(code, stderr).toBe(1);
    return stderr;
  }

  /** A plain local task is added in this process, which spares most tests a start of the command. */
  async add(title, zone, ...flags) {
    if (this.backend === 'local' && flags.length === 0) {
      const checkout = findCheckout(this.root);
      return (await openQueue(checkout, loadPolicy(checkout)).add({ title, zone: [zone] })).task.id;
    }
    return (await this.ok(['add', '--title', title, '--zone', zone, ...flags])).id;
  }

  worktree(repository = this.root) {
    const path = join(this.base, `work-${++this.made}`);
    this.gitIn(repository, 'worktree', 'add', '-q', '--detach', path);
    return path;
  }

  clone() {
    const path = join(this.base, `clone-${++this.made}`);
    this.git('clone', '-q', this.bare, path);
    return path;
  }

  commit(cwd, files = {}) {
    put(cwd, files);
    this.gitIn(cwd, 'add', '-A');
    this.gitIn(cwd, 'commit', '--allow-empty', '-qm', `Step ${++this.made}`);
    return this.gitIn(cwd, 'rev-parse', 'HEAD');
  }

  /** Someone else's commit on the base. */
  moveBase(files) {
    const commit = this.commit(this.root, files);
    if (this.backend === 'github') this.git('push', '-q', 'origin', 'main');
    return commit;
  }

  /** Runs git where the base lives. */
  onBase(...args) {
    return this.gitIn(this.backend === 'github' ? this.bare : this.root, ...args);
  }

  /** Signed as mault receipt signs it, but also for work that it would refuse: the merge must not rely on that. */
  receipt(cwd, fields = {}) {
    const { id } = JSON.parse(read(cwd, '.mault/current-task.json'));
    const [commit, fingerprint] = this.gitIn(cwd, 'rev-parse', 'HEAD', 'HEAD^{tree}').split('\n');
    const work = { task: id, role: 'worker', session: null, commit, fingerprint, files: 1, lines: 1 };
    const token = `MAULT-TASK-${id}-${commit.slice(0, 7)}-0/0-1`;
    const said = { checks: [], postMergeChecks: [], summary: 'Did it', time: new Date().toISOString(), token };
    return writeReceipt(findCheckout(cwd), { version: 1, status: 'done', ...work, ...said, ...fields });
  }

  handIn(cwd, files = {}) {
    this.commit(cwd, files);
    this.receipt(cwd);
    return this.ok(['submit'], cwd);
  }

  /** A task that awaits review. */
  async ready(zone, files, ...flags) {
    const id = await this.add('Work', zone, ...flags);
    const worktree = this.worktree();
    await this.ok(['claim', id], worktree);
    return { ...(await this.handIn(worktree, files)), worktree };
  }

  /** A real process to stand for a client, until `end`. */
  process() {
    const client = spawn('sleep', ['600'], { env: this.env });
    clients.push(client);
    return { pid: client.pid, end: () => client.kill() && once(client, 'exit') };
  }

  /** A session as mault start records it. */
  session(worktree, role = 'worker') {
    const { pid, end } = this.process();
    const id = `${role}-${++this.made}`;
    createSession(findCheckout(worktree), { id, role, source: 'start', worktree, pid });
    return { id, env: { MAULT_SESSION: id }, end };
  }

  /** A client in `cwd` that sends events to the real hooks. With no `session`, it was opened by hand. */
  client(cwd, session = undefined) {
    return makeSession(this, { cwd, env: session?.env });
  }
}

export function taskFile(cwd) {
  return JSON.parse(read(cwd, '.mault/current-task.json'));
}
