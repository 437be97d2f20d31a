import { type Diagnostic, DiagnosticSeverity, type Range } from 'vscode-languageserver';
import type { LiveFinding } from './finding';
import { guideFor } from './guides';

/** A string, or a name with its dots; a lone mark otherwise. */
const TOKEN = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|[^\s"'`(){}[\]<>,;=]*[\p{L}\p{N}_/]|.)/u;

export function linesIn(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** `hasLinks`: the editor can link a rule's id to its guide. */
export function diagnosticOf(found: LiveFinding, lines: readonly string[], hasLinks: boolean): Diagnostic {
  const { rule, severity, message, fix } = found;
  const guide = hasLinks ? guideFor(found) : undefined;
  return {
    range: rangeOf(found, lines),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'mault',
    code: rule,
    ...(guide && { codeDescription: { href: guide.uri } }),
    message: `${message}\n${fix}`,
  };
}

/** The token at the finding's column, or else its line. Columns count UTF-16 units here as in the protocol. */
function rangeOf({ line: number, column }: LiveFinding, lines: readonly string[]): Range {
  const line = Math.min(number, lines.length) - 1;
  const text = lines[line] ?? '';
  const mark = line === 0 && text.startsWith('\uFEFF') ? 1 : 0;
  const start = column === undefined ? 0 : Math.min(column - 1 + mark, text.length);
  const end = column === undefined ? text.trimEnd().length : start + (TOKEN.exec(text.slice(start))?.[0].length ?? 0);
  return { start: { line, character: start }, end: { line, character: end } };
}
