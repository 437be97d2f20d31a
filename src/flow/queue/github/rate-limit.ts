// GitHub asks that nothing be sent until a limit is over, and may ban a client that goes on.
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod/mini';
import { Problem } from '../../../support/problem';
import { timeFor } from '../../deadline';
import { type Reply, wordsOf } from './replies';

interface LimitWait {
  /** The longest that one wait may be. */
  longestMs(): number;
  say(text: string): void;
  signal?: AbortSignal;
}

const MINUTE_MS = 60_000;
/** The primary limit starts anew every hour. */
const LONGEST_MS = 61 * MINUTE_MS;
const UNNOTICED_MS = 5000;
const LIMIT_WORDS = /rate limit|abuse detection|submitted too quickly/i;
const errorsSchema = z.object({
  errors: z.array(z.object({ type: z.optional(z.string()), message: z.optional(z.string()) })),
});

let limitWait: LimitWait = { longestMs: () => LONGEST_MS, say: (text) => console.error(text) };

/** For a command that has more to do than wait. A hook never waits past its deadline. */
export function setLimitWait(own: Partial<LimitWait>): void {
  limitWait = { ...limitWait, ...own };
}

/** How long GitHub wants to be left alone, if the reply is a limit. `earlier` counts those just before it. */
export function pauseAskedBy(reply: Reply, earlier: number): number | undefined {
  const { status, headers, body } = reply;
  const isSpent = headers.get('x-ratelimit-remaining') === '0';
  // GraphQL tells of a limit with status 200, and REST of content made too fast with 422.
  const errors = errorsSchema.safeParse(body).data?.errors ?? [];
  const isLimit =
    status === 403
      ? isSpent || headers.has('retry-after') || LIMIT_WORDS.test(wordsOf(reply))
      : status === 429 ||
        errors.some(({ type = '', message = '' }) => type.startsWith('RATE_LIMIT') || LIMIT_WORDS.test(message));
  if (!isLimit) return undefined;
  const [seconds, reset] = [Number(headers.get('retry-after')), Number(headers.get('x-ratelimit-reset'))];
  if (seconds >= 0) return Math.max(1, seconds) * 1000;
  // By GitHub's own clock, since this machine's may be wrong.
  const itsNow = Date.parse(headers.get('date') ?? '') || Date.now();
  return isSpent && reset > 0 ? Math.max(1000, reset * 1000 - itsNow) : MINUTE_MS * 2 ** earlier;
}

export function limitReached(until: number): Problem {
  return new Problem("GitHub's rate limit is reached", `Try again after ${new Date(until).toISOString()}.`);
}

/** Throws when `until` is further off than this command may wait. */
export async function waitUntil(until: number): Promise<void> {
  const ms = until - Date.now();
  if (ms <= 0) return;
  if (ms > Math.min(LONGEST_MS, limitWait.longestMs()) || timeFor(ms) < ms) throw limitReached(until);
  const isWorthSaying = ms > UNNOTICED_MS && timeFor(Number.POSITIVE_INFINITY) === Number.POSITIVE_INFINITY;
  if (isWorthSaying) limitWait.say(`GitHub's rate limit is reached. Waiting until ${new Date(until).toISOString()}.`);
  await sleep(ms, undefined, { signal: limitWait.signal }).catch(() => {
    throw limitReached(until);
  });
}
