// Only what exists can be opened or closed. Each gives its path back, made if it was missing and can be.
import { mkdirSync, writeFileSync } from 'node:fs';
import { attempt } from '../support/attempt';
import { realDisk } from '../support/disk';

export function made(folder: string): string {
  if (!realDisk.kind(folder)) attempt(() => mkdirSync(folder, { recursive: true }));
  return folder;
}

export function touched(file: string): string {
  if (!realDisk.kind(file)) attempt(() => writeFileSync(file, '', { flag: 'wx' }));
  return file;
}
