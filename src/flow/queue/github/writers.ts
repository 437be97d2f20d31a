// Who may say what a task is: those who may push, and the bots that the policy names.
import * as z from 'zod/mini';
import { POLICY_FILE } from '../../../state/places';
import type { GitHub } from './api';

/** What GitHub calls an account that has been deleted. */
export const GHOST = 'ghost';
/** Stands for a login where GitHub gave none. */
export const UNKNOWN = 'an unknown editor';
const BOT = '[bot]';
const ANSWER_MS = 60_000;

export const permissionSchema = z.object({ permission: z.string() });

export class Writers {
  private readonly answers = new Map<string, { mayPush: boolean; at: number }>();

  constructor(
    readonly github: GitHub,
    readonly trustedBots: readonly string[] = [],
  ) {}

  async has(login: string): Promise<boolean> {
    if (login === UNKNOWN) return false;
    // GitHub counts no app as a collaborator, whatever it may do. No person's login has brackets.
    if (login.endsWith(BOT)) return this.trustedBots.some((bot) => loginOfBot(bot) === login.toLowerCase());
    const known = this.answers.get(login);
    if (known && Date.now() - known.at < ANSWER_MS) return known.mayPush;
    // By the permission itself: author_association calls someone who may only read a collaborator too.
    const path = `collaborators/${encodeURIComponent(login)}/permission`;
    const access = await this.github.find('GET', path, permissionSchema);
    const mayPush = ['admin', 'maintain', 'write'].includes(access?.permission ?? '');
    this.answers.set(login, { mayPush, at: Date.now() });
    return mayPush;
  }
}

/** The web shows renovate, gh shows app/renovate, and the REST API renovate[bot]. */
function loginOfBot(typed: string): string {
  return typed.toLowerCase().replace(/^@|^app\/|\s*\[bot\]$/g, '') + BOT;
}

/** Reads on from "who". */
export function whyNoWriter(login: string): string {
  return login.endsWith(BOT) ? `is not among queue.trustedBots in ${POLICY_FILE}` : 'may not push to the repository';
}
