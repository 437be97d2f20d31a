// A task as the queue stores it, in either backend.
import * as z from 'zod/mini';

/** `done` and `cancelled` are final. A task keeps its zone while it is `claimed`, `ready` or `needs-fix`. */
export const TASK_STATES = ['open', 'claimed', 'ready', 'needs-fix', 'escalated', 'done', 'cancelled'] as const;

const text = z.optional(z.string());
const number = z.optional(z.number());
const texts = z.array(z.string());

/** Who did something: both are absent for a person. */
const agentSchema = z.object({ session: text, role: text });

const holderSchema = z.object({
  session: text,
  worktree: z.string(),
  /** The main checkout of its clone. */
  main: text,
  host: z.string(),
  /** Tells clones apart, since two machines can have the same name and paths. */
  clone: z.string(),
  /** The command that made the claim, which stands for it until the worktree has the task file. */
  pid: z.number(),
  birth: text,
});

const failureSchema = z.object({
  kind: z.enum(['conflict', 'zone', 'budget', 'checks', 'rejected']),
  /** One line. */
  reason: z.string(),
  output: z.string(),
  commit: text,
  /** For a conflict: the commit of the base that it was with. */
  baseTip: text,
  /** It was no fault of the work, and cost no strike. */
  isExcused: z.optional(z.boolean()),
  by: agentSchema,
  at: z.string(),
});

const grantSchema = z.object({
  at: z.string(),
  by: agentSchema,
  zone: z.optional(texts),
  budget: z.optional(z.object({ files: number, loc: number })),
  packages: z.optional(texts),
});

const submissionSchema = z.object({
  commit: z.string(),
  receipt: z.string(),
  summary: z.string(),
  session: text,
  role: text,
});

const evidenceSchema = z.object({
  commit: z.string(),
  /** For a merge by rebase, of whose commits `commit` is the last: where the base was before. */
  onto: text,
  by: z.object({ ...agentSchema.shape, login: text }),
  pull: number,
  /** The token of the receipt for what was merged; absent when there was none. */
  receipt: text,
  files: z.number(),
  lines: z.number(),
  zoneHeld: z.boolean(),
  budgetHeld: z.boolean(),
  /** Those run on the merged result. `exitCode` is null for one that hung. */
  checks: z.array(z.object({ command: z.string(), exitCode: z.nullable(z.number()), durationMs: z.number() })),
  /** What GitHub reported on the head commit. */
  remoteChecks: z.optional(z.array(z.object({ name: z.string(), result: z.enum(['green', 'pending', 'failing']) }))),
});

export const recordSchema = z.object({
  id: z.string(),
  title: z.string(),
  body: z._default(z.string(), ''),
  key: text,
  state: z.enum(TASK_STATES),
  zone: texts,
  budget: z.object({ files: number, loc: number }),
  /** What was added to its zone and budget, oldest first. */
  grants: z.optional(z.array(grantSchema)),
  seq: z.number(),
  after: texts,
  /** Absent when the policy's checks apply. */
  checks: z.optional(texts),
  branch: z.string(),
  /** Known from the first claim on. */
  base: text,
  /** Only while it is claimed. */
  holder: z.optional(holderSchema),
  submitted: z.optional(submissionSchema),
  pull: number,
  /** For an issue that was reopened after its merge: the pull request of that merge. */
  earlierPull: number,
  /** Every time that it was sent back, oldest first. */
  failures: z.array(failureSchema),
  /** The failures since it was last reopened, less those that are excused. */
  strikes: z.number(),
  /** `isBlocked`: its worker asked for something, as against three strikes. */
  escalation: z.optional(z.object({ reason: z.string(), at: z.string(), isBlocked: z.optional(z.boolean()) })),
  /** Its last merge met a check that fails on this commit of the base by itself. */
  redBase: z.optional(z.object({ commit: z.string(), reason: z.string() })),
  /** Written before the base moves, so that a merge which is killed can be told from one that never was. */
  merging: z.optional(z.object({ evidence: evidenceSchema, holder: holderSchema })),
  /** It was put in GitHub's merge queue, at this head. */
  enqueued: z.optional(z.object({ head: z.string(), evidence: evidenceSchema })),
  /** What it waits for on GitHub, until its pull request's `mark` or mergeable `state` changes. */
  awaits: z.optional(z.object({ text: z.string(), mark: z.string(), state: text })),
  merged: z.optional(evidenceSchema),
  /** Why its issue cannot be taken as a task. */
  fault: text,
  /** Who wrote its issue's block, when that is not the author. */
  editor: text,
  /** Someone who may push has taken it on, so it no longer matters whether its writer may. */
  adopted: z.optional(z.boolean()),
  /** Who has edited its issue without the right to. */
  ignoredEdit: text,
  createdAt: z.string(),
  updatedAt: z.string(),
  claimedAt: text,
  submittedAt: text,
  finishedAt: text,
});

export type QueuedTask = z.output<typeof recordSchema>;
export type TaskState = QueuedTask['state'];
export type Agent = z.output<typeof agentSchema>;
export type Holder = z.output<typeof holderSchema>;
export type Failure = z.output<typeof failureSchema>;
export type Grant = z.output<typeof grantSchema>;
export type Submission = z.output<typeof submissionSchema>;
export type Evidence = z.output<typeof evidenceSchema>;

/** Whether its zone is taken. */
export function isOut({ state }: QueuedTask): boolean {
  return state === 'claimed' || state === 'ready' || state === 'needs-fix';
}

export function isFinished({ state }: QueuedTask): boolean {
  return state === 'done' || state === 'cancelled';
}
