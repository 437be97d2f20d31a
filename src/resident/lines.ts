import type { Readable } from 'node:stream';

/** So much is kept of either end of a line that is too long, to tell whose it was. */
const END_BYTES = 4096;

export type Line = { text: string } | { ends: string };

/** Calls `take` for each line. One past `mostBytes` is never held whole. */
export function readLines(stream: Readable, mostBytes: number, take: (line: Line) => void): void {
  let parts: Buffer[] = [];
  let size = 0;
  const add = (part: Buffer) => {
    parts.push(part);
    size += part.length;
    if (size <= mostBytes) return;
    const all = Buffer.concat(parts);
    parts = [Buffer.concat([all.subarray(0, END_BYTES), all.subarray(Math.max(END_BYTES, all.length - END_BYTES))])];
  };
  stream.on('data', (chunk: Buffer) => {
    let from = 0;
    for (let end = chunk.indexOf('\n'); end !== -1; end = chunk.indexOf('\n', from)) {
      add(chunk.subarray(from, end));
      const text = Buffer.concat(parts).toString();
      const line = size > mostBytes ? { ends: text } : { text };
      [parts, size, from] = [[], 0, end + 1];
      take(line);
    }
    if (from < chunk.length) add(chunk.subarray(from));
  });
}
