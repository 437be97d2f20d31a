import { expect } from 'vitest';
import { explain } from '../../src/guard/explain';
import { toolCallOf } from '../../src/hosts/claude/tools';
import { put, scratchRepo } from './scratch';
import { DILIGENT } from './stage';

/** The rule that refuses a call of the shop's own role, in this process. */
export function verdictOn(shop, input, tool = 'Bash') {
  const call = toolCallOf(tool, typeof input === 'string' ? { command: input } : input);
  return explain({ call, caller: { cwd: shop.own, projectDir: shop.own }, env: shop.env, isEvent: false }).refusal
    ?.rule;
}

/** Commits, makes a real receipt and submits. */
export async function finish(shop, cwd, files = {}) {
  shop.commit(cwd, files);
  const receipt = await shop.mault(['receipt', '--summary', 'Done'], { cwd });
  expect(receipt.code, receipt.stderr).toBe(0);
  return shop.ok(['submit'], cwd);
}

/** A new task, claimed in a worktree that a person has made. */
export async function claimed(shop, zone, ...flags) {
  const id = await shop.add('Work', zone, ...flags);
  const worktree = shop.worktree();
  await shop.ok(['claim', id], worktree);
  return { id, worktree };
}

/** Gives the repository a submodule at `path`, and returns the repository that it comes from. */
export function addSubmodule(repo, path, library = scratchRepo({ 'version.txt': '1\n' })) {
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.root, path);
  repo.git('-c', 'protocol.file.allow=always', 'submodule', 'update', '-q', '--init', '--recursive');
  repo.git('commit', '-qm', `Add ${path}`);
  return library;
}

export function commitFiles(repo, files, cwd = repo.root) {
  put(cwd, files);
  repo.gitIn(cwd, 'add', '-A');
  repo.gitIn(cwd, 'commit', '-qm', 'More');
}

export async function startWorker(repo, script = 'true') {
  repo.script({ worker: `set -e; ${script}` });
  const { code, stderr } = await repo.mault(['start', 'worker']);
  expect(code, stderr).toBe(0);
  return repo.openings().at(-1).cwd;
}

export async function lands(repo, file = 'a.txt') {
  const { id } = await repo.addTask(file, file);
  const slot = await startWorker(repo, DILIGENT.worker);
  const { code, stderr } = await repo.mault(['task', 'merge', id]);
  expect(code, stderr).toBe(0);
  return slot;
}

/** What a worker hears ahead of its briefing. */
export async function told(client) {
  const { code, stdout } = await client.start();
  const briefing = stdout.trimEnd().split('\n');
  expect([code, briefing.length < 40], stdout).toEqual([0, true]);
  const end = briefing.findIndex((line) => line.startsWith('mault: you are the worker'));
  expect(end, stdout).toBeGreaterThanOrEqual(0);
  return { news: briefing.slice(0, end), stdout };
}

export const receipt = (shop, cwd) => shop.mault(['receipt', '--summary', 'Done'], { cwd });
