import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { readText, rename } from '../support/files';
import { withMutex } from '../support/mutex';
import { maskSecrets } from '../support/secrets';
import { shorten } from '../support/text';
import { statePath } from './places';
import { hideFromGit, storeText, tryJson } from './stored';

export const LOG_KINDS = [
  'refusal',
  'warning',
  'hold',
  'release',
  'receipt',
  'incomplete',
  'supervisor',
  'task',
] as const;

function entrySchema() {
  const text = z.optional(z.string());
  return z.object({
    version: z.literal(1),
    time: z.string(),
    kind: z.enum(LOG_KINDS),
    session: text,
    hostSession: text,
    role: text,
    task: text,
    agent: text,
    rule: text,
    tool: text,
    /** The command or path of the call. */
    call: text,
    message: z.string(),
  });
}

export type LogEntry = z.output<ReturnType<typeof entrySchema>>;
export type NewEntry = Omit<LogEntry, 'version' | 'time'>;

/** The log is this file and the one before it, so it never takes more than twice this. */
export const MAX_LOG_BYTES = 4 * 1024 * 1024;
const MAX_TEXT = 2000;

export function logPaths(checkout: Checkout): [older: string, current: string] {
  return [statePath(checkout, 'log.1.jsonl'), statePath(checkout, 'log.jsonl')];
}

/** Never throws: a log that cannot be written must not change a verdict. */
export function log(checkout: Checkout, entry: NewEntry): void {
  const [older, current] = logPaths(checkout);
  const isFull = () => (statSync(current, { throwIfNoEntry: false })?.size ?? 0) >= MAX_LOG_BYTES;
  try {
    mkdirSync(statePath(checkout), { recursive: true });
    hideFromGit(checkout.main);
    if (isFull()) withMutex(`${current}.lock`, () => isFull() && rename(current, older));
    // One write a line, which the system appends whole.
    appendFileSync(current, `${JSON.stringify({ version: 1, time: new Date().toISOString(), ...entry }, cleaned)}\n`);
  } catch {
    // As promised above.
  }
}

function cleaned(_key: string, value: unknown): unknown {
  // Masked before the final cut, so that the cut cannot leave half a secret unrecognised.
  return typeof value === 'string' ? shorten(maskSecrets(value.slice(0, MAX_TEXT * 4)), MAX_TEXT) : value;
}

/** Oldest first. What a crash or a full disk cut short is passed over. */
export function readLog(checkout: Checkout): LogEntry[] {
  return logPaths(checkout).flatMap((path) => entriesIn(readText(path) ?? ''));
}

export function entriesIn(text: string): LogEntry[] {
  if (text === '') return [];
  const schema = entrySchema();
  const lines = text.split(/\n|(?={"version":\d+,"time")/);
  return lines.flatMap((line) => schema.safeParse(tryJson(line)).data ?? []);
}

/** Drops the entries from before `time`, and says how many. */
export function pruneLog(checkout: Checkout, time: Date): number {
  const [older, current] = logPaths(checkout);
  const isOld = (line: string) => (/"time":"([^"]+)"/.exec(line)?.[1] ?? '~') < time.toISOString();
  return withMutex(`${current}.lock`, () => {
    let dropped = 0;
    for (const path of [older, current]) {
      const lines = (readText(path) ?? '').split('\n');
      const kept = lines.filter((line) => !isOld(line));
      if (kept.length < lines.length) storeText(path, kept.join('\n'));
      dropped += lines.length - kept.length;
    }
    return dropped;
  });
}
