import type { Wish } from '../policy/wish';
import { harmless } from '../support/terminal';
import { shorten } from '../support/text';

export interface Refusal {
  /** Stable: logs and other programs refer to it. */
  rule: string;
  fact: string;
  /** A next step that the role is really allowed to take. */
  instead: string;
  /** Commands to run, one a line, under `instead`. */
  commands?: string[];
  /** What a person would have to grant. */
  needs?: Wish;
}

const MAX_LINE = 1500;

export function formatRefusal({ rule, fact, instead, commands = [] }: Refusal): string {
  const line = (text: string) => harmless(shorten(text.trim(), MAX_LINE));
  return [
    `BLOCKED [${rule}] ${line(fact)}`,
    `Instead: ${line(instead)}`,
    ...commands.map((command) => `  ${command}`),
  ].join('\n');
}

/** Open to every role in every state. */
export function blockedReceipt(summary: string): string {
  return `mault receipt --status blocked --summary "${shorten(summary, 200).replace(/["$`\\!]/g, '')}"`;
}

/** Finds that command in advice. */
export const BLOCKED_RECEIPT = /mault receipt --status blocked --summary "[^"]*"/;

export function askFor(need: string): string {
  return `finish without it, or ask for it: ${blockedReceipt(`needs ${need}`)}`;
}

export function formatWarning({ rule, fact, instead }: Refusal): string {
  return harmless(shorten(`WARNING [${rule}] ${fact} ${instead}`, MAX_LINE));
}
