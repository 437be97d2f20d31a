// All that differs between Linux, macOS and Windows, apart from the spelling of paths.
import { posix } from './posix';
import type { System } from './types';
import { windows } from './windows';

export function system(): System {
  return process.platform === 'win32' ? windows : posix;
}
