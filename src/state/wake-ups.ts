// The prompts that a session has scheduled for itself. When one fires, it looks as if a person had typed it.
import type { Checkout } from '../git/layout';
import { digest } from '../support/digest';
import { sessionCachePath } from './sessions';
import { readCache, writeCache } from './stored';

const KIND = 'wake-ups';
/** Less than any client leaves of a prompt that it lists. */
const KNOWN_BY = 200;

function markOf(prompt: string): string {
  return digest(prompt.trim().slice(0, KNOWN_BY));
}

function marksOf(checkout: Checkout, session: string): string[] {
  return readCache<string[]>(sessionCachePath(checkout, session, KIND), KIND) ?? [];
}

export function noteWakeUps(checkout: Checkout, session: string, prompts: readonly string[]): void {
  if (prompts.length > 0 || marksOf(checkout, session).length > 0)
    writeCache(sessionCachePath(checkout, session, KIND), KIND, prompts.map(markOf));
}

export function isWakeUp(checkout: Checkout, session: string, prompt: string): boolean {
  return marksOf(checkout, session).includes(markOf(prompt));
}
