import { harmless } from '../support/terminal';
import type { Finding } from './finding';
import { withGuide } from './guides';

/** A workflow command, which GitHub Actions shows as an annotation on the line. */
export function annotation({ rule, severity, file, line, column = 1, message, fix }: Finding): string {
  const place = `file=${property(file)},line=${line},col=${column},title=${property(rule)}`;
  return `::${severity} ${place}::${data(message)}%0AFix: ${data(withGuide(fix, rule))}`;
}

function data(text: string): string {
  return harmless(text).replaceAll('%', '%25');
}

function property(text: string): string {
  return data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}
