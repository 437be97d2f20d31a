// What a board tells that the one before did not.
import type { Board } from '../mault/replies';
import { escalationRows, holdRows } from '../views/holds';
import type { Row, Subject } from '../views/row';

export interface Notice {
  isWarning: boolean;
  text: string;
  buttons: { title: string; command: string; subject?: Subject }[];
}

const BUTTONS = { resume: 'Resume', grant: 'Grant a file', setBudget: 'Set the budget', reopen: 'Reopen' };

/** The news of one repository. What its first board holds is no news. */
export class News {
  private seen: Set<string> | undefined;
  private blockers = new Set<string>();

  of(board: Board): Notice[] {
    // The queue may be what could not be read, and what is in it would seem to go and come back.
    const isWhole = board.problems.length === 0;
    const blockers = [...holdRows(board), ...escalationRows(board)];
    const keyOf = ({ token, time }: Board['finished'][number]) => `${token} ${time}`;
    const finished = board.finished.filter((receipt) => !this.seen?.has(keyOf(receipt)));
    const notices = [
      ...finished.flatMap((receipt) => aboutFinish(receipt, board)),
      ...blockers.filter(({ id }) => !this.blockers.has(id)).map((row) => aboutBlocker(row, board)),
    ];
    const isFirst = !this.seen;
    this.seen ??= new Set();
    for (const receipt of finished) this.seen.add(keyOf(receipt));
    this.blockers = new Set([...(isWhole ? [] : this.blockers), ...blockers.map(({ id }) => id)]);
    return isFirst ? [] : notices;
  }
}

function aboutFinish({ status, role, task, summary }: Board['finished'][number], board: Board): Notice[] {
  if (status === 'blocked') {
    const isEscalated = board.escalations.some((one) => (task ? one.task === task : one.role === role));
    return isEscalated
      ? []
      : [{ isWarning: true, text: `The ${role} is blocked: ${summary}`, buttons: nextStep(board) }];
  }
  const diff = board.tasks.flatMap(({ id }) =>
    id === task ? { title: 'Show the diff', command: 'showDiff', subject: { task } } : [],
  );
  const text = `The ${role} has finished${task ? ` task ${task}` : ''}${summary ? `: ${summary}` : '.'}`;
  return [{ isWarning: false, text, buttons: [...nextStep(board), ...diff] }];
}

function aboutBlocker({ label, description, subject, offers = [] }: Row, board: Board): Notice {
  const buttons = Object.entries(BUTTONS).flatMap(([command, title]) =>
    offers.includes(command) ? { title, command, subject } : [],
  );
  return { isWarning: true, text: `${label}: ${description}`, buttons: buttons.length > 0 ? buttons : nextStep(board) };
}

export function nextStep({ onward: { start } }: Board): Notice['buttons'] {
  return [
    start
      ? { title: `Start ${start}`, command: 'start', subject: { role: start } }
      : { title: 'Show the board', command: 'roles.focus' },
  ];
}
