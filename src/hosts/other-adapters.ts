// Every adapter but the default client's. They have a bundle of their own, so that its calls do not load them.
import { codex } from './codex/events';
import { copilot } from './copilot/events';
import { gemini } from './gemini/events';
import type { Adapter } from './host';
import { kiro } from './kiro/events';

export const OTHER_ADAPTERS = { codex, copilot, gemini, kiro };

export function otherAdapterOfEvent(payload: unknown): Adapter | undefined {
  return Object.values(OTHER_ADAPTERS).find((adapter) => adapter.isOwnEvent?.(payload));
}
