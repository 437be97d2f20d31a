import type { Finding } from '../findings/finding';
import type { Problem } from '../support/problem';

/** A finding, and the command that gives it too. */
export interface Found extends Finding {
  by: 'check' | 'lint' | 'doctor';
}

/** The unsaved texts of a project, by their paths from its root. */
export type Drafts = ReadonlyMap<string, string>;

/** A fault in one of our own files. The command line ends with it; an editor shows it at its line. */
export function faultIn(file: string, rule: string, by: Found['by'], { place, message, cure }: Problem): Found {
  return { rule, severity: 'error', file, line: place?.line ?? 1, message: place?.reason ?? message, fix: cure, by };
}
