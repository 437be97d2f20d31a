import { realPath } from '../../support/disk';
import { isEnvFile } from '../../support/env-file';
import type { Effect } from '../effect';
import type { World } from '../world';
import type { ToolCall } from './call';
import { commandEffects } from './command';
import { fileEffects } from './file';
import { foreignEffects } from './foreign';

export function effectsOfCall(call: ToolCall, world: World): Effect[] {
  return [{ kind: 'tool', names: [call.tool, ...(call.aliases ?? [])] }, ...whatItDoes(call, world)];
}

function whatItDoes(call: ToolCall, world: World): Effect[] {
  switch (call.kind) {
    case 'shell':
      return commandEffects(call.command, call.cwd ? { ...world, cwd: realPath(world, world.cwd, call.cwd) } : world);
    case 'write':
      return fileEffects('write', call.path, world).map((effect) => ({
        ...effect,
        // An edit names the text that it replaces, and makes nothing of a file that is not there.
        wipes: (effect.wipes && call.edit(undefined) !== undefined) || undefined,
        result: () => call.edit(world.disk.text(effect.path)),
      }));
    case 'read':
      if (call.command && call.paths.some(isEnvFile))
        return commandEffects(call.command, world).filter(({ kind }) => kind === 'read');
      return call.paths.flatMap((path) => fileEffects('read', path, world));
    case 'spawn':
      return call.agents.map((agent) => ({ kind: 'spawn', agent, isTeammate: call.isTeammate }));
    case 'action':
      return [{ kind: 'action', action: call.action, what: call.what }];
    case 'foreign':
      return foreignEffects(call, world);
    default:
      return [];
  }
}

/** Whether git must be asked afterwards what the call changed. */
export function couldWrite(effects: readonly Effect[]): boolean {
  return effects.some((effect) => {
    if (effect.kind === 'write') return !effect.path.startsWith('/dev/');
    return ['delete', 'action', 'opaque', 'unknowable'].includes(effect.kind);
  });
}
