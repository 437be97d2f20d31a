import type { Board, Task } from '../mault/replies';
import { nameOfTask, offersFor, type Row } from './row';

/** What needs someone comes first. */
const STATES: Record<string, Pick<Row, 'label' | 'icon' | 'colour' | 'isCollapsed'>> = {
  escalated: { label: 'Escalated', icon: 'error', colour: 'red' },
  'needs-fix': { label: 'Sent back', icon: 'reply', colour: 'yellow' },
  ready: { label: 'Ready for review', icon: 'git-pull-request', colour: 'green' },
  claimed: { label: 'Claimed', icon: 'tools', colour: 'blue' },
  open: { label: 'Open', icon: 'circle-large-outline' },
  done: { label: 'Done', icon: 'git-merge', isCollapsed: true },
  cancelled: { label: 'Cancelled', icon: 'circle-slash', isCollapsed: true },
};

export function queueRows(board: Board): Row[] {
  const states = new Set([...Object.keys(STATES), ...board.tasks.map(({ state }) => state)]);
  return [...states].flatMap((state) => {
    const { label = state, isCollapsed, ...look } = STATES[state] ?? {};
    const children = board.tasks.filter((task) => task.state === state).map((task) => taskRow(task, board));
    if (isCollapsed) children.reverse();
    return children.length > 0
      ? { id: state, label, description: String(children.length), children, isCollapsed, ...look }
      : [];
  });
}

function taskRow(task: Task, { agents, merge }: Board): Row {
  const worktree = agents.find((agent) => agent.task?.id === task.id)?.worktree;
  const offers = [...offersFor(task), ...(worktree ? ['openWorktree'] : [])];
  return {
    id: task.id,
    label: nameOfTask(task),
    description: merge?.task === task.id && task.state === 'ready' ? merge.text : task.note,
    icon: 'tasklist',
    more: [`Zone: ${task.zone.join(', ')}`],
    subject: { task: task.id, worktree },
    click: offers.includes('showDiff') ? 'showDiff' : undefined,
    offers,
  };
}
