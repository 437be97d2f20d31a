// Which Python environment an install goes into.
import { parentOf } from '../../../support/paths';
import type { Destination } from '../../effect';
import type { Options } from '../../options';
import type { Call } from '../program';
import { destination } from './manager';

/** The environment that a program or its `activate` lies in, as typed. */
export function environmentAround(program: string): string | undefined {
  const folder = /^(.*?)\/?(?<![^/])(?:bin|Scripts)\/[^/]+$/.exec(program)?.[1];
  return folder === '' ? (program.startsWith('/') ? '/' : '.') : folder;
}

export function makesEnvironment(call: Call, folder: string | undefined): void {
  if (folder !== undefined) call.expect(`${folder}/bin`);
  call.opaque();
}

export function pipDestination(call: Call, options: Options): Destination | undefined {
  const folder = options.value('target') ?? options.value('root') ?? options.value('prefix') ?? call.env('PIP_TARGET');
  if (folder !== undefined) return destination(call, folder, 'folder');
  if (options.has('user')) return destination(call, call.env('PYTHONUSERBASE'), 'folder');
  return options.has('system') ? undefined : destination(call, environmentOf(call, options), 'environment');
}

function environmentOf(call: Call, options: Options): string | undefined {
  const python = options.value('python');
  if (python !== undefined && call.kind(python) === 'folder') return python;
  if (python?.includes('/')) return environmentAround(python);
  if (call.name === 'uv') return call.env('VIRTUAL_ENV') || nearestEnvironment(call);
  if (call.typed.includes('/')) return environmentAround(call.typed);
  const [first = ''] = call.assigned().PATH?.split(':') ?? [];
  return call.kind(`${first}/pip`, true) ? environmentAround(`${first}/pip`) : call.env('VIRTUAL_ENV');
}

/** Without one uv installs nothing, unless it is told to use the system's. */
function nearestEnvironment(call: Call): string | undefined {
  if (call.env('UV_SYSTEM_PYTHON') || call.env('CONDA_PREFIX')) return undefined;
  for (let folder = call.cwd; folder && folder !== parentOf(folder); folder = parentOf(folder)) {
    if (call.kind(`${folder}/.venv`)) return `${folder}/.venv`;
  }
  return '.venv';
}
