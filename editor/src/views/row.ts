// A row of the side bar as plain data, and the questions that several views ask of a board.
import type { Agent, Board, Task } from '../mault/replies';

/** What a command is about. */
export interface Subject {
  role?: string;
  /** The id of a task of the queue. */
  task?: string;
  session?: string;
  worktree?: string;
  /** A readiness step. */
  step?: string;
  file?: string;
  line?: number;
}

export interface Row {
  /** Among its siblings, so that it stays open or shut when it changes. */
  id: string;
  label: string;
  description?: string;
  /** Lines of the tooltip, after the label and the description. */
  more?: string[];
  isMarked?: boolean;
  icon?: string;
  colour?: 'blue' | 'green' | 'yellow' | 'red';
  subject?: Subject;
  /** Commands: that of a click, and those of its buttons and its menu. */
  click?: string;
  offers?: string[];
  children?: Row[];
  isCollapsed?: boolean;
}

const OFFERS_BY_STATE: Record<string, string[]> = {
  open: ['grant', 'setBudget', 'cancel'],
  claimed: ['showDiff', 'grant', 'setBudget', 'cancel'],
  ready: ['showDiff', 'merge', 'sendBack', 'grant', 'setBudget', 'cancel'],
  'needs-fix': ['showDiff', 'grant', 'setBudget', 'cancel'],
  escalated: ['showDiff', 'grant', 'setBudget', 'reopen', 'cancel'],
  done: ['showDiff'],
  cancelled: ['showDiff', 'reopen'],
};

export function offersFor(task: Task | undefined): string[] {
  return (task && OFFERS_BY_STATE[task.state]) ?? [];
}

export function hasFinished({ finished }: Board, agent: Agent): boolean {
  return finished.some(({ session }) => session === agent.session);
}

/** What a row about this agent is about, and what can be done from it. */
export function actionsOn(board: Board, agent: Agent): { subject: Subject; offers: string[] } {
  const { session, worktree, role } = agent;
  const task = board.tasks.find(({ id }) => id === agent.task?.id);
  const isHeld = board.holds.some((hold) => hold.session === session && hold.kind !== 'budget');
  const onZone = role === 'solo' ? ['grant', 'setBudget'] : offersFor(task);
  return {
    subject: { session, worktree, task: task?.id },
    offers: ['openWorktree', ...onZone, ...(isHeld ? ['resume'] : [])],
  };
}

export function nameOfAgent({ session, role }: Agent): string {
  return session?.startsWith(`${role}-`) ? session : role;
}

export function nameOfTask({ id, title }: { id?: string; title?: string }): string {
  return [id && `#${id}`, title].filter(Boolean).join(' ');
}
