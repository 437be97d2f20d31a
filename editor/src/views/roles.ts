import type { Board } from '../mault/replies';
import { hasFinished, type Row } from './row';

export function roleRows(board: Board): Row[] {
  const { roles, onward } = board;
  const done: Row = { id: ' done', label: 'All done', description: onward.next, icon: 'pass-filled', colour: 'green' };
  return [...roles.map((role) => roleRow(role, board)), runRow(board), ...(onward.step === 'done' ? [done] : [])];
}

function roleRow({ name, about, inChain }: Board['roles'][number], board: Board): Row {
  const { step, next, start } = board.onward;
  const atWork = board.agents.filter((agent) => agent.live && agent.role === name && !hasFinished(board, agent)).length;
  const isNext = name === step && (start !== undefined || atWork === 0);
  const marks = [isNext && 'next', atWork > 0 && `${atWork} at work`].filter(Boolean);
  return {
    id: name,
    label: name,
    description: [...marks, about].join(' · '),
    more: name === step ? [`Next: ${next}`] : [],
    icon: isNext
      ? 'arrow-circle-right'
      : atWork > 0
        ? 'circle-large-filled'
        : inChain
          ? 'circle-large-outline'
          : 'person',
    colour: isNext ? 'blue' : atWork > 0 ? 'green' : undefined,
    isMarked: isNext,
    subject: { role: name },
    click: 'start',
  };
}

function runRow({ run }: Board): Row {
  return {
    id: ' run',
    label: 'Run all',
    description: run ? `${run.state} · round ${run.round} · $${run.spentUsd.toFixed(2)}` : 'the chain, unattended',
    more: run?.reason ? [run.reason] : [],
    icon: 'run-all',
    colour: run?.state === 'running' ? 'green' : undefined,
    click: 'runAll',
  };
}
