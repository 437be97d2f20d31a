import * as z from 'zod/mini';
import { CLIENT_NAMES } from '../hosts/table';
import { roleName } from '../policy/fields';
import { parseStored } from './stored';

const text = z.optional(z.string());
const texts = z.optional(z.array(z.string()));
const number = z.optional(z.number());
const byPath = z.record(z.string(), z.string());

/** Who a session is. Fixed when it begins, but for the process and the host's ids. */
export const identitySchema = z.object({
  id: z.string(),
  role: roleName,
  /** What gave it its role: mault start, a task file, its agent's name, or a task file where a call happened to run. */
  source: z._default(z.enum(['start', 'task', 'agent', 'visit']), 'start'),
  worktree: z.string(),
  /** The client that mault opened for it, unless that is the default one. */
  host: z.optional(z.enum(CLIENT_NAMES)),
  pid: number,
  birth: text,
  hostSessions: texts,
  startedAt: text,
  /** For a subagent with a record of its own: the session that started it, and its agent's name. */
  parent: text,
  agent: text,
});

/** What the hooks have seen of a session's work. A tree is a git object that holds the working tree of some moment. */
const workSchema = z.object({
  task: text,
  /** The zone that a person has given this conversation alone, and the commit that its budget is counted from. */
  room: z.optional(z.object({ zone: texts, budget: z.optional(z.object({ files: number, loc: number })), base: text })),
  /** HEAD when the task began: the reference where there is no base branch to merge with. */
  startCommit: text,
  /** Changes outside its rights that are not the agent's, each with its file's signature. Absent until first looked at. */
  foreign: z.optional(z.object({ tree: z.string(), reference: text, paths: byPath })),
  /** Those of them that a call still running may have made, each with the tree that holds the file as it was. */
  doubtful: z.optional(byPath),
  /** Those of them that a stash or a rebase has put away for now, each with the tree that holds the file. */
  parked: z.optional(byPath),
  /** The agent's changes outside its rights, each with the tree that holds the file as it was. */
  strays: z.optional(byPath),
  overBudget: z.optional(z.object({ files: z.number(), loc: z.number() })),
  /** The guarded files that changed during one of its calls, and the task file as it was before. */
  tampered: texts,
  taskBefore: text,
  warned: z.optional(z.boolean()),
  /** A background command has been running since then, so changes between calls may be the agent's. */
  backgroundSince: number,
  /** The tree at the last receipt, and the steps taken since that need one. */
  settled: text,
  settledAt: number,
  steps: texts,
  merges: z.optional(z.array(z.object({ commit: text, pull: text, repo: text }))),
  /** The tree when this turn began, and how many of the steps are older. */
  turn: z.optional(z.object({ tree: text, at: z.number(), steps: z.number() })),
  stopRefusals: number,
  /** The files of its own that the last receipt's checks changed, and the tree as they left it. */
  rewritten: z.optional(z.object({ tree: z.string(), paths: z.array(z.string()) })),
  /** The commits of the stash entries that it made. */
  stashes: texts,
  /** A subagent with a record of its own has worked in the same checkout. */
  sharesCheckout: z.optional(z.boolean()),
  /** A receipt that no Stop has announced yet. */
  chime: z.optional(z.object({ status: z.string(), summary: z.string() })),
});

export const sessionSchema = z.object({ ...identitySchema.shape, ...workSchema.shape });

/** For a record that a person has written or edited. */
export function parseSession(text: string, path: string): z.output<typeof sessionSchema> {
  return parseStored(text, path, sessionSchema);
}
