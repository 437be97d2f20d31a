// How a client reaches the resident guard: its tool events arrive as calls of an MCP tool that is listed nowhere.
import { claudeResident } from './claude/resident-events';
import type { Environment, Reply } from './host';
import type { Fields } from './payload';

export { residentPlugin } from './claude/resident-plugin';

interface ResidentAdapter {
  /** The event as the entry script that `entry` names would have read it. */
  eventOf(toolArguments: Fields): { entry: string; input: string };
  /** What the tool returns for that script's reply; nothing lets the call go on. */
  textOf(reply: Reply, toolArguments: Fields): string | undefined;
  /** What the client tells its hooks and not its servers. */
  hookEnvironment(): Environment;
}

export const RESIDENT_ADAPTERS = { claude: claudeResident } satisfies Record<string, ResidentAdapter>;
