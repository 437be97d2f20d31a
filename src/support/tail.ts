import { closeSync, openSync, readSync } from 'node:fs';
import { statsOf } from './disk';

const LINE_END = 10;

/** Follows a file that grows by lines. One that has been replaced is read from its start. */
export class Tail {
  private offset = 0;
  private inode: number | undefined;

  constructor(private readonly path: string) {}

  /** Passes over what is there now, but for its last bytes, which may start within a line. */
  skip(butFor = 0): this {
    const stats = statsOf(this.path);
    this.offset = Math.max(0, (stats?.size ?? 0) - butFor);
    this.inode = stats?.ino;
    return this;
  }

  /** The lines that have been completed since the last call. */
  lines(): string[] {
    const stats = statsOf(this.path);
    if (!stats) return [];
    if (stats.ino !== this.inode || stats.size < this.offset) this.offset = 0;
    this.inode = stats.ino;
    if (stats.size === this.offset) return [];
    const bytes = Buffer.alloc(stats.size - this.offset);
    const file = openSync(this.path, 'r');
    try {
      readSync(file, bytes, { position: this.offset });
    } finally {
      closeSync(file);
    }
    const end = bytes.lastIndexOf(LINE_END) + 1;
    this.offset += end;
    return bytes.toString('utf8', 0, end).split('\n').slice(0, -1);
  }
}
