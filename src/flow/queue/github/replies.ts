// What went wrong with a request, in words that say what to do.
import * as z from 'zod/mini';
import { POLICY_FILE } from '../../../state/places';
import { Problem } from '../../../support/problem';
import { maskSecrets } from '../../../support/secrets';

export interface Reply {
  status: number;
  headers: Map<string, string>;
  body: unknown;
}

const GH_NEEDS_LOGIN = 4;
const LOG_IN = 'A person must run gh auth login, or set GH_TOKEN.';
const errorSchema = z.object({ message: z.string(), errors: z.optional(z.unknown()) });
const detailsSchema = z.array(z.object({ message: z.string() }));

export function unreachable(run: { code?: string; exitCode?: number; timedOut: boolean; stderr?: string }): Problem {
  const complaint = maskSecrets(run.stderr ?? '').trim();
  if (run.code === 'ENOENT')
    return new Problem('gh is not on the PATH', 'Install the GitHub CLI: https://cli.github.com');
  if (run.exitCode === GH_NEEDS_LOGIN || complaint.includes('gh auth login')) {
    return new Problem('gh is not logged in to GitHub', LOG_IN);
  }
  const fact = run.timedOut ? 'GitHub did not answer in time' : `GitHub cannot be reached: ${complaint}`;
  return new Problem(fact, 'Check the network, then try again.');
}

export function wordsOf({ status, body }: Reply): string {
  const { message = `status ${status}`, errors } = errorSchema.safeParse(body).data ?? {};
  return [message, ...(detailsSchema.safeParse(errors).data ?? []).map((error) => error.message)].join(': ');
}

export function failureOf(reply: Reply, what: string): Problem {
  const { status } = reply;
  const words = wordsOf(reply);
  if (status === 401) return new Problem(`GitHub does not accept the login: ${words}`, LOG_IN);
  if (status >= 500) return new Problem(`GitHub failed with status ${status} for ${what}`, 'Try again in a while.');
  const cure =
    status === 404
      ? `Check the name, queue.repo in ${POLICY_FILE}, and that this login can see it: gh auth status`
      : 'Check that this login has write access to the repository: gh auth status';
  return new Problem(`GitHub refused ${what}: ${words}`, status === 422 ? 'Put that right, then try again.' : cure);
}
