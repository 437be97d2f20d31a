import { expect } from 'vitest';
import { explain } from '../../src/guard/explain';
import { toolCallOf } from '../../src/hosts/claude/tools';
import { put, scratchRepo } from '../support/scratch';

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
