import { tryJson } from '../../state/stored';
import { attempt } from '../../support/attempt';
import { Tail } from '../../support/tail';
import { fieldsAt, textAt } from '../payload';

const BYTES_READ = 512 * 1024;

/** Copilot's Stop does not say what the model said last, which may be a question to the person. */
export function lastMessageIn(transcript: string | undefined): string {
  const lines = transcript ? attempt(() => new Tail(transcript).skip(BYTES_READ).lines()) : undefined;
  const last = lines?.findLast((line) => textAt(tryJson(line), 'type') === 'assistant.message');
  return textAt(fieldsAt(tryJson(last ?? ''), 'data'), 'content') ?? '';
}
