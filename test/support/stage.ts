// A scratch repository with a stand-in for the client on its PATH.
import { spawn } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { environmentOf } from './reuse/shim';
import { BIN, MAULT, put, read, scratchRepo } from './scratch';

/** A line of shell that waits until the test calls `open(name)`, or has cleaned up. */
export function gate(name = 'go') {
  return `while [ -d "$STAGE" ] && [ ! -e "$STAGE/${name}" ]; do sleep 0.1; done`;
}

export function until(check) {
  return vi.waitUntil(check, { timeout: 120_000, interval: 50 });
}

export function stagedRepo(files = {}, options = undefined) {
  return staged(scratchRepo({ 'README.md': 'shop\n', ...files }, options));
}

export function staged(repo) {
  const stage = join(repo.base, 'stage');
  put(stage, { openings: '' });
  copyFileSync(join(__dirname, 'stand-in.sh'), join(stage, 'claude'));
  Object.assign(repo.env, { PATH: `${stage}:${repo.env.PATH}`, STAGE: stage });
  const json = async (args) => JSON.parse((await repo.mault([...args, '--json'])).stdout);
  return {
    ...repo,
    stage,
    json,
    slot: (name) => join(repo.base, `shop-worker-${name}`),
    /** What each role's client does, in shell. With `fresh`, its `mault` is the one that the client was given. */
    script: (scripts, { fresh = false } = {}) => {
      for (const [role, text] of Object.entries(scripts))
        put(stage, { [`${role}.sh`]: fresh ? text : `PATH=${BIN}:$PATH\n${text}` });
    },
    open: (name = 'go') => put(stage, { [name]: '' }),
    openings: () =>
      read(stage, 'openings')
        .split('\n')
        .slice(0, -1)
        .map((pid) => openingOf(stage, Number(pid))),
    addTask: (title, zone, ...more) => json(['task', 'add', '--title', title, '--zone', zone, ...more]),
    background: (args) => background(repo, args),
  };
}

function openingOf(stage, pid) {
  const [record, cwd, count, ...args] = read(stage, `opening.${pid}`).split('\0').slice(0, -1);
  return { pid, cwd, record: JSON.parse(record), env: environmentOf(args.splice(Number(count))), args };
}

function background({ root, env }, args) {
  const child = spawn(process.execPath, [MAULT, ...args], { cwd: root, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const running = { child, output: '', ended: new Promise((done) => child.on('exit', done)) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => {
      running.output += data;
    });
  }
  return running;
}

/** Roles that do their part. A task's title is the file that its worker writes. */
export const DILIGENT = {
  worker: `
    file=$(mault task claim --json | sed -n 's/^  "title": "\\(.*\\)",$/\\1/p')
    [ -n "$file" ] || exit 0
    echo "$MAULT_SESSION" >> "$file" && git add -A && git commit -qm Work
    mault receipt --summary "Wrote $file" && mault task submit`,
  review: `
    for id in $(mault task list --state ready --json | sed -n 's/^    "id": "\\(.*\\)",$/\\1/p'); do
      mault task merge "$id"
    done`,
  tester: 'mault receipt --summary Tested',
  compliance: 'mault receipt --summary Audited',
};
