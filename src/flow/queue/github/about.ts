// What GitHub says of the repository itself.
import * as z from 'zod/mini';
import type { GitHub } from './api';

const flag = z.optional(z.boolean());

/** The ways of merging are shown only to a login that may push. */
export const aboutSchema = z.object({
  full_name: z.string(),
  has_issues: flag,
  permissions: z.optional(z.object({ push: flag })),
  allow_squash_merge: flag,
  allow_merge_commit: flag,
  allow_rebase_merge: flag,
});

export type About = z.output<typeof aboutSchema>;

export async function readAbout(github: GitHub): Promise<About> {
  const { owner, name } = github.repository;
  return (await github.find('GET', '', aboutSchema)) ?? { full_name: `${owner}/${name}` };
}
