// Commands get a copy of .git/config. Only the upstream of a branch that they may move is carried over.
import { writeFileSync } from 'node:fs';
import { fieldsOf, tryGit } from '../../git/run';
import { realDisk, signatureOf } from '../../support/disk';
import { readBytes } from '../../support/files';
import { listSome } from '../../support/text';
import { type Copy, gitOutside, mayMove, viewOf } from './copy';
import { replaceFile } from './plain-file';

/** Git would try to tidy the whole repository after a commit, and fail aloud. */
const NO_TIDYING = '\n[gc]\n\tauto = 0\n[maintenance]\n\tauto = false\n';
/** A remote by its name, never by an address, which can name a program. */
const UPSTREAM = /^branch\.(.+)\.(?:remote\n[\w.][\w./-]*|merge\nrefs\/heads\/\S+|rebase\ntrue)$/;

export function haveSettingsMoved(copy: Copy): boolean {
  return stampOf(copy) !== copy.config;
}

export function matchSettings(copy: Copy): void {
  if (!haveSettingsMoved(copy)) return;
  const [mine, base] = [`${viewOf(copy)}/config`, `${copy.folder}/config`];
  const isChanged = copy.config !== '' && !copy.config.endsWith(` ${signatureOf(mine)}`);
  if (isChanged && realDisk.kind(mine) === 'file') carryOver(copy, entriesOf(copy, base), entriesOf(copy, mine));
  const content = Buffer.concat([readBytes(`${copy.commonDir}/config`) ?? Buffer.alloc(0), Buffer.from(NO_TIDYING)]);
  writeFileSync(base, content);
  replaceFile(copy, mine, content);
  copy.config = stampOf(copy);
}

function carryOver(copy: Copy, before: string[], after: string[]): void {
  const added = after.filter((entry) => !before.includes(entry));
  const isUpstream = (entry: string) => mayMove(copy.rights, `refs/heads/${UPSTREAM.exec(entry)?.[1] ?? ''}`);
  for (const entry of added.filter(isUpstream)) gitOutside(copy, ['config', '--local', ...entry.split('\n')]);
  const removed = before.filter((entry) => !after.includes(entry) && !isUpstream(entry));
  const keys = [...added.filter((entry) => !isUpstream(entry)), ...removed].map((entry) => entry.replace(/\n.*/s, ''));
  if (keys.length === 0) return;
  copy.news.push(
    `The walls keep git's settings closed, so the change to ${listSome([...new Set(keys)], 3)} ended with that command. For one command use git -c NAME=VALUE; a lasting setting is a person's to make.`,
  );
}

/** Each is a key, a line break and a value. */
function entriesOf({ folder }: Copy, file: string): string[] {
  return fieldsOf(tryGit(folder, ['config', '--file', file, '--list', '-z']) ?? '');
}

function stampOf(copy: Copy): string {
  return [copy.commonDir, viewOf(copy)].map((folder) => signatureOf(`${folder}/config`)).join(' ');
}
