// Every adapter but the default client's. They have a bundle of their own, so that its calls do not load them.
import { codex } from './codex/events';
import { copilot } from './copilot/events';
import { GEMINI_EVENTS, gemini } from './gemini/events';
import type { Host } from './host';
import { KIRO_EVENTS, kiro } from './kiro/events';
import { textAt } from './payload';

export const OTHER_HOSTS = { codex, copilot, gemini, kiro };

/** By what only that client sends. */
export function otherHostOfEvent(payload: unknown): Host | undefined {
  const name = textAt(payload, 'hook_event_name') ?? '';
  if (Object.hasOwn(KIRO_EVENTS, name)) return kiro;
  if (Object.hasOwn(GEMINI_EVENTS, name)) return gemini;
  if (textAt(payload, 'timestamp')) return copilot;
  return textAt(payload, 'turn_id') || textAt(payload, 'tool_name') === 'apply_patch' ? codex : undefined;
}
