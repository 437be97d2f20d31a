// What a role is told. The first prompt only says where to begin: the agent's file holds its steps.
import { homedir } from 'node:os';
import type * as Declared from '../../definitions/declared';
import type { Opening } from '../../hosts/client';
import type { Role } from '../../policy/policy';
import { nameOfTask, type Task } from '../../policy/task';
import { readText } from '../../support/files';
import { loadBundle, PACKAGE_ROOT } from '../../support/package';

const BEGINNINGS: Readonly<Record<string, string>> = {
  planner: 'Look over the repository and .mault/plan.md, if there is one. Then ask me what to plan.',
  orchestrator: 'Turn .mault/plan.md into tasks. Look at mault task list first, and add only what is missing.',
  worker: 'Run mault task claim. Do that one task, submit it, and stop.',
  review: 'Run mault task list. Review each task that is ready, and merge it or send it back.',
  tester: 'Test the merged work, and write what you find to .mault/reports/test.md.',
  compliance: 'Audit the merged work with mault audit, and write .mault/reports/compliance.md.',
  supervisor: 'Run mault status, and tell me what is held or escalated and what you propose.',
};

export const RESUME_PROMPT = 'Continue where you left off.';

/** `task` is one that the session's checkout already has. Titles stay out: they are someone else's text. */
export function firstPrompt(role: Role, task?: Task): string {
  const inherited = role.lineage.find((name) => Object.hasOwn(BEGINNINGS, name));
  const beginning = task ? continuing(task) : (BEGINNINGS[inherited ?? ''] ?? `This role ${role.about}. Begin.`);
  return `Your role is ${role.name}. ${beginning}`;
}

function continuing(task: Task): string {
  const first = task.branch ? 'Run mault task claim to take it over' : 'Read .mault/current-task.json';
  return `This checkout already has ${nameOfTask(task)}. ${first}, see git status and git log for what is done, and finish it.`;
}

/** Our own agent for a shipped role; for a team's role, the first that it names outright, if a file defines that. */
export function agentFor(role: Role, worktree: string): Opening['agent'] {
  const { declaredTools } = loadBundle<typeof Declared>('definitions');
  const where = { projects: [worktree], home: homedir(), pluginRoots: [PACKAGE_ROOT] };
  for (const name of [`mault:${role.name}`, ...role.agents.filter((one) => !one.includes('*')).slice(0, 1)]) {
    const file = declaredTools('agent', name, where)?.file;
    if (file) return { name, instructions: (readText(file) ?? '').replace(/^\s*---.*?\n---/s, '').trim() };
  }
  return undefined;
}
