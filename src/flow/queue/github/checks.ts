// What GitHub reports on one commit: check runs, commit statuses, and the workflow runs whose jobs are still to come.
import * as z from 'zod/mini';
import { Problem } from '../../../support/problem';
import type { GitHub } from './api';
import type { Reply } from './replies';

const text = z.nullish(z.string());
/** Only compared, so their type does not matter. */
const id = z.optional(z.unknown());

export const checkRunSchema = z.object({
  id,
  name: z.string(),
  status: z.string(),
  conclusion: text,
  started_at: text,
  html_url: text,
  output: z.nullish(z.object({ title: text, summary: text })),
  check_suite: z.nullish(z.object({ id })),
  app: z.nullish(z.object({ id })),
});

export const statusSchema = z.object({ context: z.string(), state: z.string(), description: text, target_url: text });

export const workflowRunSchema = z.object({
  id,
  name: text,
  workflow_id: id,
  check_suite_id: id,
  event: text,
  status: text,
  conclusion: text,
  run_attempt: z.optional(z.number()),
  run_started_at: text,
  html_url: text,
});

export type CheckRun = z.output<typeof checkRunSchema>;
export type WorkflowRun = z.output<typeof workflowRunSchema>;

export interface Reports {
  runs: CheckRun[];
  statuses: z.output<typeof statusSchema>[];
  workflows: WorkflowRun[];
}

export async function reportsOn(github: GitHub, commit: string): Promise<Reports> {
  // First, so that a workflow which has ended by now has all its check runs in what is read next.
  const workflows = await github.pages(
    'actions/runs',
    { head_sha: commit, exclude_pull_requests: 'true' },
    z.object({ workflow_runs: z.array(workflowRunSchema) }),
    { isAbsent: hasNoActions },
  );
  const [runs, statuses] = await Promise.all([
    github.pages(
      `commits/${commit}/check-runs`,
      { filter: 'latest' },
      z.object({ check_runs: z.array(checkRunSchema) }),
      { isAbsent: demandChecksPermission },
    ),
    // Not its combined state, which is "pending" also when there is no status at all.
    github.pages(`commits/${commit}/status`, {}, z.object({ statuses: z.array(statusSchema) })),
  ]);
  return {
    runs: runs.flatMap((page) => page.check_runs),
    statuses: statuses.flatMap((page) => page.statuses),
    workflows: workflows.flatMap((page) => page.workflow_runs),
  };
}

function hasNoActions({ status }: Reply): boolean {
  if (status !== 403) return status === 404;
  throw new Problem(
    'this login may not read workflow runs, so CI that is still queued cannot be seen',
    'Give its token the permission Actions: read.',
  );
}

function demandChecksPermission({ status }: Reply): false {
  if (status !== 403) return false;
  throw new Problem(
    'this login may not read check runs',
    'A fine-grained personal token cannot in a private repository. Use gh auth login, a classic token with the ' +
      'scope repo, or an app with the permission Checks: read.',
  );
}
