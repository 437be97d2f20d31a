import { realPath } from '../../support/disk';
import { isEnvFile } from '../../support/syntax/env-file';
import type { Effect } from '../effect';
import type { World } from '../world';
import type { ToolCall } from './call';
import { commandEffects } from './command';
import { editEffects } from './edits';
import { externalEffects } from './external/effects';
import { fileEffects } from './file';

export function effectsOfCall(call: ToolCall, world: World): Effect[] {
  return [{ kind: 'tool', names: [call.tool, ...(call.aliases ?? [])] }, ...whatItDoes(call, world)];
}

function whatItDoes(call: ToolCall, world: World): Effect[] {
  switch (call.kind) {
    case 'shell': {
      const cwd = call.cwd ? realPath(world, world.cwd, call.cwd) : world.cwd;
      return commandEffects(call.command, { ...world, cwd, shell: call.shell, takesTyping: call.takesTyping });
    }
    case 'write':
      return editEffects([call], world);
    case 'edits':
      return editEffects(call.edits, world);
    case 'read':
      if (call.command && call.paths.some(isEnvFile))
        return commandEffects(call.command, world).filter(({ kind }) => kind === 'read');
      return call.paths.flatMap((path) => fileEffects('read', path, world));
    case 'spawn':
      return call.agents.map((agent) => ({ kind: 'spawn', agent, isTeammate: call.isTeammate }));
    case 'action':
      return [{ kind: 'action', action: call.action, what: call.what }];
    case 'external':
      return externalEffects(call, world);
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
