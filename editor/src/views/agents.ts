import { basename } from 'node:path';
import { plural } from '../../../src/support/text';
import type { Agent, Board } from '../mault/replies';
import { actionsOn, hasFinished, nameOfAgent, nameOfTask, type Row } from './row';

const WARN_AT = 0.8;

export function agentRows(board: Board): Row[] {
  return board.agents.map((agent) => {
    const isHeld = board.holds.some(({ session }) => session === agent.session);
    const isIdle = !agent.live ? 'not running' : hasFinished(board, agent) && 'finished';
    const actions = actionsOn(board, agent);
    return {
      id: agent.session ?? agent.worktree,
      label: nameOfAgent(agent),
      description: [isHeld && 'held', isIdle, basename(agent.worktree)].filter(Boolean).join(' · '),
      more: [agent.worktree],
      icon: isHeld ? 'debug-pause' : 'hubot',
      colour: isHeld ? 'red' : isIdle ? undefined : 'green',
      children: agent.task && taskRows(agent.task),
      ...actions,
    };
  });
}

function taskRows(task: NonNullable<Agent['task']>): Row[] {
  const { zone, budget, used } = task;
  const rows: (Row | false)[] = [
    nameOfTask(task) !== '' && { id: 'task', label: nameOfTask(task), icon: 'tasklist' },
    zone.length > 0 && { id: 'zone', label: zone.join(', '), description: 'zone', icon: 'folder' },
    used !== undefined &&
      budgetRow([
        { used: used.files ?? 0, limit: budget.files, noun: 'file' },
        { used: used.loc ?? 0, limit: budget.loc, noun: 'line' },
      ]),
  ];
  return rows.filter((row) => row !== false);
}

function budgetRow(parts: { used: number; limit: number | undefined; noun: string }[]): Row {
  const share = Math.max(...parts.map(({ used, limit }) => (limit === undefined || used === 0 ? 0 : used / limit)));
  const texts = parts.map(({ used, limit, noun }) =>
    limit === undefined ? plural(used, noun) : `${used}/${plural(limit, noun)}`,
  );
  return {
    id: 'budget',
    label: texts.join(' · '),
    description:
      share > 1 ? 'past its budget' : parts.some(({ limit }) => limit !== undefined) ? 'budget' : 'no budget',
    icon: 'dashboard',
    colour: share > 1 ? 'red' : share >= WARN_AT ? 'yellow' : undefined,
  };
}
