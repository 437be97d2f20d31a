// Who wrote a prompt. The client's types promise a `source`, but 2.1.353 sends none, so the text has to tell as well.
import { type Fields, listAt, textAt } from '../payload';

/** The composer, and `-p`. Any other source, such as a wake-up that the model set for itself, is a machine's. */
const PERSONS_SOURCES = ['user', 'sdk'];
/** News of a background command or from another agent, and what the client sends for a loop with no prompt of its own. */
const CLIENTS_OWN =
  /^\s*(<(task-notification|teammate-message|cross-session-message|channel)[\s>]|# (Autonomous loop|\/loop tick)\b)/;

export function isPersons(event: Fields): boolean {
  const source = textAt(event, 'source');
  return source === undefined ? !CLIENTS_OWN.test(textAt(event, 'prompt') ?? '') : PERSONS_SOURCES.includes(source);
}

/** The prompts that the session has scheduled for itself, as a Stop lists them: long ones are cut short. */
export function scheduledPrompts(event: Fields): string[] {
  return listAt(event, 'session_crons').flatMap((cron) => textAt(cron, 'prompt') ?? []);
}
