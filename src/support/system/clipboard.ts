import { spawnSync } from 'node:child_process';
import { system } from './system';
import type { Command } from './types';

const TIMEOUT_MS = 3000;

/** Each fails at once where its display is missing. clip.exe serves WSL too. */
const COPIERS: Command[] = [
  ['pbcopy'],
  ['wl-copy'],
  ['xclip', '-selection', 'clipboard'],
  ['xsel', '--clipboard', '--input'],
  ['clip.exe'],
];

/** False where no program took it. */
export function copyToClipboard(text: string): boolean {
  return COPIERS.some(([name, ...args]) => {
    const [program, ...before] =
      system().findProgram(process.platform === 'win32' ? name.replace('.exe', '') : name) ?? [];
    if (!program) return false;
    const { status } = spawnSync(program, [...before, ...args], {
      input: name === 'clip.exe' ? Buffer.from(text, 'utf16le') : text,
      // Some stay behind to hold the text, and would keep a pipe open.
      stdio: ['pipe', 'ignore', 'ignore'],
      env: name === 'pbcopy' ? { ...process.env, LC_CTYPE: 'UTF-8' } : process.env,
      timeout: TIMEOUT_MS,
      windowsHide: true,
    });
    return status === 0;
  });
}
