// What the launchers share.
import { isatty } from 'node:tty';
import type { ClientRequest, Opening } from '../client';

/** Without a terminal, a client can only take one prompt and end. */
export function isHeadless({ unattended }: Pick<Opening, 'unattended'>): boolean {
  return unattended !== undefined || !isatty(0);
}

/** The first prompt. It begins with the role's instructions, unless the client gets them apart or has had them. */
export function withInstructions(request: ClientRequest, opening: Opening, { isGivenApart = false } = {}): string {
  const prompt = request.prompt ?? opening.prompt;
  return opening.agent && !isGivenApart && !request.resume ? `${opening.agent.instructions}\n\n${prompt}` : prompt;
}
