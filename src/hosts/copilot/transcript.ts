import { tryJson } from '../../state/stored';
import { attempt } from '../../support/attempt';
import { sleepSync } from '../../support/processes';
import { Tail } from '../../support/tail';
import { fieldsAt, textAt } from '../payload';

const BYTES_READ = 512 * 1024;
const PATIENCE_MS = 3000;
const POLL_MS = 10;

/** Copilot's Stop does not say what the model said last, which may be a question to the person. */
export function lastMessageIn(transcript: string | undefined, stoppedAt = ''): string {
  const entries = transcript ? entriesUpTo(transcript, Date.parse(stoppedAt)) : [];
  const last = entries.findLast((entry) => textAt(entry, 'type') === 'assistant.message');
  return textAt(fieldsAt(last, 'data'), 'content') ?? '';
}

/** Copilot writes the file in batches, often after it has started the hook. Its note of that start ends the wait. */
function entriesUpTo(transcript: string, time: number): unknown[] {
  const tail = new Tail(transcript).skip(BYTES_READ);
  const entries: unknown[] = [];
  const isStart = (entry: unknown) =>
    textAt(entry, 'type') === 'hook.start' && Date.parse(textAt(entry, 'timestamp') ?? '') >= time;
  for (const deadline = Date.now() + PATIENCE_MS; ; sleepSync(POLL_MS)) {
    entries.push(...(attempt(() => tail.lines()) ?? []).map(tryJson));
    if (Number.isNaN(time) || entries.some(isStart) || Date.now() >= deadline) return entries;
  }
}
