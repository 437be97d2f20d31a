// Reading and writing in a folder that commands can write too, where any name may have become a link.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { realDisk } from '../../support/disk';
import type { Copy } from './copy';

export function readPlain(path: string): string | undefined {
  return realDisk.kind(path) === 'file' ? realDisk.text(path) : undefined;
}

/** The draft is made where no command reaches. */
export function replaceFile({ folder }: Copy, path: string, content: string | Buffer): void {
  writeFileSync(`${folder}/draft`, content);
  if (realDisk.kind(path) === 'folder') rmSync(path, { recursive: true });
  renameSync(`${folder}/draft`, path);
}
