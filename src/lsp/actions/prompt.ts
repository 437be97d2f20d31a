import { asPrompt } from '../../checks/run/prompt';
import { harmless } from '../../support/terminal';
import { shellQuote } from '../../support/text';
import type { LiveFinding } from '../diagnostics/finding';
import { SETTINGS_FILES } from '../settings/faults';

/** A request that an assistant can act on with nothing else to go by. For code it is that of `mault check --prompt`. */
export function promptFor(found: LiveFinding): string {
  const { by, file, line, severity, rule, message, fix } = found;
  const isInSettings = SETTINGS_FILES.includes(file);
  const command = isInSettings ? `mault ${by}` : `mault ${by} ${shellQuote(file.replace(/^-/, './-'))}`;
  if (by === 'check' && !isInSettings) return asPrompt([found], command);
  return [
    `Fix this finding of mault ${by}. The path is relative to the repository's root.`,
    'Keep what the file means, and change no more than the fix needs.',
    '',
    harmless(`- ${file}:${line} (${severity}, ${rule}): ${message}`),
    harmless(`  Fix: ${fix}`),
    '',
    `When you are done, run \`${harmless(command)}\` until it no longer reports this.`,
  ].join('\n');
}
