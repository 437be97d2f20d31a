import type { Finding } from '../../findings/finding';
import type { Problem } from '../../support/problem';

/** A finding, and the command that gives it too. */
export interface LiveFinding extends Finding {
  by: 'check' | 'lint' | 'doctor';
}

/** A fault in one of our own files. The command line ends with it; an editor shows it at its line. */
export function faultIn(
  file: string,
  rule: string,
  by: LiveFinding['by'],
  { place, message, cure }: Problem,
): LiveFinding {
  return { rule, severity: 'error', file, line: place?.line ?? 1, message: place?.reason ?? message, fix: cure, by };
}
