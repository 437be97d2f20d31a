// What the extension reads of each command's JSON. A project's own mault may be newer, so words are not closed lists.
import * as z from 'zod/mini';

const word = z.string();
const maybe = z.optional(word);
const words = z.array(word);
const budget = z.object({ files: z.optional(z.number()), loc: z.optional(z.number()) });

const agent = z.object({
  session: maybe,
  role: word,
  live: z.boolean(),
  worktree: word,
  task: z.optional(z.object({ id: maybe, title: maybe, zone: words, budget, used: z.optional(budget) })),
});

export const board = z.object({
  roles: z.array(z.object({ name: word, about: word, inChain: z.boolean() })),
  onward: z.object({ step: word, next: word, start: maybe }),
  run: z.optional(z.object({ state: word, round: z.number(), spentUsd: z.number(), reason: maybe })),
  merge: z.optional(z.object({ task: word, text: word })),
  agents: z.array(agent),
  tasks: z.array(z.object({ id: word, title: word, state: word, zone: words, budget, note: word })),
  holds: z.array(z.object({ session: maybe, kind: word, text: word, paths: words })),
  escalations: z.array(z.object({ task: maybe, role: maybe, reason: word })),
  finished: z.array(
    z.object({
      token: word,
      time: word,
      status: word,
      role: word,
      task: z.nullable(word),
      session: z.nullable(word),
      summary: word,
    }),
  ),
  problems: words,
  watch: z.object({ paths: words, pids: z.array(z.number()), everyMs: z.optional(z.number()) }),
});

export const task = z.object({
  id: word,
  title: word,
  state: word,
  zone: words,
  base: maybe,
  merged: z.optional(z.object({ commit: word })),
});

export const taskWithDiff = z.object({
  ...task.shape,
  diff: z.object({ from: maybe, to: maybe, changes: z.array(z.object({ path: word, from: maybe, kind: word })) }),
});

export const readiness = z.object({
  level: z.number(),
  levelName: word,
  steps: z.array(
    z.object({
      number: z.number(),
      name: word,
      title: word,
      state: word,
      evidence: z.array(z.object({ kind: word, message: word, file: maybe, line: z.optional(z.number()) })),
    }),
  ),
});

export const graph = z.object({
  folders: words,
  edges: z.array(z.object({ from: word, to: word, imports: z.number(), inCycle: z.boolean() })),
  cycles: z.array(words),
});

export const findings = z.object({
  findings: z.array(z.object({ rule: word, severity: word, file: word, line: z.number(), message: word, fix: word })),
});

export const doctor = z.object({
  ok: z.boolean(),
  checks: z.array(z.object({ check: word, status: word, message: word, cure: maybe, fixable: z.boolean() })),
});

export const changes = z.object({
  changes: z.array(z.object({ path: word, outcome: word, note: maybe, incomplete: z.optional(z.boolean()) })),
});
export const level = z.object({ level: word, levels: z.array(z.object({ name: word, detectors: words })) });
export const lifted = z.object({ lifted: z.array(z.object({ session: word })) });
export const newTest = z.object({ file: word });
export const prompt = z.object({ title: word, prompt: word });
export const zone = z.object({ zone: z.nullable(words) });

export type Board = z.output<typeof board>;
export type Agent = z.output<typeof agent>;
export type Task = Board['tasks'][number];
export type Budget = z.output<typeof budget>;
export type Readiness = z.output<typeof readiness>;
export type Graph = z.output<typeof graph>;
