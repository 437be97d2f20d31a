// What a board tells that the one before did not.
import type { Board } from './mault/replies';
import type { Row, Subject } from './views/row';
import { escalationRows, holdRows } from './views/stuck';

export interface Tiding {
  isTrouble: boolean;
  text: string;
  buttons: { title: string; command: string; subject?: Subject }[];
}

const BUTTONS = { resume: 'Resume', grant: 'Grant a file', setBudget: 'Set the budget', reopen: 'Reopen' };

/** The news of one repository. What its first board holds is no news. */
export class News {
  private told: Set<string> | undefined;
  private stuck = new Set<string>();

  of(board: Board): Tiding[] {
    // The queue may be what could not be read, and what is in it would seem to go and come back.
    const isWhole = board.problems.length === 0;
    const troubles = [...holdRows(board), ...escalationRows(board)];
    const keyOf = ({ token, time }: Board['finished'][number]) => `${token} ${time}`;
    const finished = board.finished.filter((receipt) => !this.told?.has(keyOf(receipt)));
    const tidings = [
      ...finished.flatMap((receipt) => aboutFinish(receipt, board)),
      ...troubles.filter(({ id }) => !this.stuck.has(id)).map((row) => aboutTrouble(row, board)),
    ];
    const isFirst = !this.told;
    this.told ??= new Set();
    for (const receipt of finished) this.told.add(keyOf(receipt));
    this.stuck = new Set([...(isWhole ? [] : this.stuck), ...troubles.map(({ id }) => id)]);
    return isFirst ? [] : tidings;
  }
}

function aboutFinish({ status, role, task, summary }: Board['finished'][number], board: Board): Tiding[] {
  if (status === 'blocked') {
    const isEscalated = board.escalations.some((one) => (task ? one.task === task : one.role === role));
    return isEscalated
      ? []
      : [{ isTrouble: true, text: `The ${role} is blocked: ${summary}`, buttons: nextStep(board) }];
  }
  const diff = board.tasks.flatMap(({ id }) =>
    id === task ? { title: 'Show the diff', command: 'showDiff', subject: { task } } : [],
  );
  const text = `The ${role} has finished${task ? ` task ${task}` : ''}${summary ? `: ${summary}` : '.'}`;
  return [{ isTrouble: false, text, buttons: [...nextStep(board), ...diff] }];
}

function aboutTrouble({ label, description, subject, offers = [] }: Row, board: Board): Tiding {
  const buttons = Object.entries(BUTTONS).flatMap(([command, title]) =>
    offers.includes(command) ? { title, command, subject } : [],
  );
  return { isTrouble: true, text: `${label}: ${description}`, buttons: buttons.length > 0 ? buttons : nextStep(board) };
}

export function nextStep({ onward: { start } }: Board): Tiding['buttons'] {
  return [
    start
      ? { title: `Start ${start}`, command: 'start', subject: { role: start } }
      : { title: 'Show the board', command: 'roles.focus' },
  ];
}
