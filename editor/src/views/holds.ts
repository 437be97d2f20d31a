// Holds, escalations, and what the board could not read.
import type { Board } from '../mault/replies';
import { actionsOn, nameOfAgent, offersFor, type Row } from './row';

/** The one kind of hold that each of these lifts. */
const LIFTS: Record<string, string> = { grant: 'stray', setBudget: 'budget' };

/** `main` is the main checkout, whose path would fill the row of a fault in one of its files. */
export function blockerRows(board: Board, main: string): Row[] {
  const problems = board.problems.map(
    (text): Row => ({
      id: text,
      label: text.replaceAll(`${main}/`, ''),
      icon: 'warning',
      colour: 'yellow',
      offers: ['doctor'],
    }),
  );
  return [...holdRows(board), ...escalationRows(board), ...problems];
}

export function holdRows(board: Board): Row[] {
  return board.holds.map(({ session, kind, text }) => {
    const agent = board.agents.find((one) => one.session === session);
    const { subject, offers = [] } = agent ? actionsOn(board, agent) : {};
    return {
      id: `hold ${session} ${kind}`,
      label: `${agent ? nameOfAgent(agent) : session} is held`,
      description: `It ${text}`,
      icon: 'debug-pause',
      colour: 'red',
      subject,
      offers: offers.filter((offer) => (LIFTS[offer] ?? kind) === kind),
    };
  });
}

export function escalationRows({ escalations, tasks }: Board): Row[] {
  return escalations.map(({ task: id, role, reason }) => {
    const task = tasks.find((one) => one.id === id);
    return {
      id: `escalation ${id ?? role} ${reason}`,
      label: task ? `Task ${id} is escalated` : `The ${role} is blocked`,
      description: reason,
      icon: 'error',
      colour: 'red',
      subject: { task: task?.id },
      offers: offersFor(task),
    };
  });
}
