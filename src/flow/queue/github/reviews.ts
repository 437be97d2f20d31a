// What people have done with a pull request.
import * as z from 'zod/mini';
import type { GitHub } from './api';
import type { Pull } from './pulls';
import { GHOST, type Writers } from './writers';

export const reviewSchema = z.object({
  user: z.nullish(z.object({ login: z.string() })),
  state: z.string(),
  body: z.nullish(z.string()),
  commit_id: z.nullish(z.string()),
  html_url: z.optional(z.string()),
});

export type Review = z.output<typeof reviewSchema> & { login: string };

const isAbsent = ({ status }: { status: number }) => status === 404;
const TURNS = ['reviewed', 'review_dismissed', 'ready_for_review', 'removed_from_merge_queue'];

/** Those of writers whose last word was to ask for changes. A comment takes nothing back. */
export async function changesRequested(github: GitHub, writers: Writers, number: number): Promise<Review[]> {
  const reviews = (await github.pages(`pulls/${number}/reviews`, {}, z.array(reviewSchema), { isAbsent })).flat();
  const verdicts = reviews.filter(({ state }) => state !== 'COMMENTED' && state !== 'PENDING');
  const requests: Review[] = [];
  for (const [login, review] of new Map(verdicts.map((review) => [review.user?.login ?? GHOST, review]))) {
    if (review.state === 'CHANGES_REQUESTED' && (await writers.has(login))) requests.push({ ...review, login });
  }
  return requests;
}

/** Changes with whatever may end a wait for people or for the merge queue. Asking again costs no quota. */
export async function markOf(github: GitHub, { number, head, draft = false }: Pull): Promise<string> {
  const eventsSchema = z.array(z.object({ event: z.optional(z.string()) }));
  const events = (await github.pages(`issues/${number}/timeline`, {}, eventsSchema, { isAbsent })).flat();
  return `${head.sha} ${draft} ${events.filter(({ event = '' }) => TURNS.includes(event)).length}`;
}
