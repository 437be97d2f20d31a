import { describeCall, type ToolCall } from '../effects/tools/call';
import { type Assignment, logFor } from '../guard/actor';
import { type Answer, SILENT } from '../hosts/host';
import { formatRefusal, formatWarning, type Refusal } from '../rules/refusal';
import { asking, forPerson, hasPerson } from './asking';

const MOST_WARNINGS = 10;

export function refuse(
  assignment: Assignment,
  refusal: Refusal,
  call?: ToolCall,
  kind: 'refusal' | 'hold' = 'refusal',
): Answer {
  logFor(assignment, {
    kind,
    rule: refusal.rule,
    tool: call?.tool,
    call: call && describeCall(call),
    message: refusal.fact,
  });
  const { refusal: worded, notice } = forPerson(assignment, refusal);
  return { kind: 'refuse', text: formatRefusal(worded), notice };
}

export function warn(assignment: Assignment, warnings: readonly Refusal[] = []): string[] {
  const shown = warnings.slice(0, MOST_WARNINGS);
  for (const { rule, fact } of shown) logFor(assignment, { kind: 'warning', rule, message: fact });
  const rest = warnings.length - shown.length;
  return [...shown.map(formatWarning), ...(rest > 0 ? [`There are ${rest} more; see them with: mault check`] : [])];
}

export function inform(lines: readonly string[]): Answer {
  return lines.length > 0 ? { kind: 'inform', text: lines.join('\n') } : SILENT;
}

/** The client shows the person nothing of what the model is told, so they get the warnings separately. */
export function alert(assignment: Assignment, warnings: readonly string[], news: readonly string[] = []): Answer {
  if (warnings.length === 0) return inform(news);
  const worded = hasPerson(assignment) ? warnings.map((line) => asking(line)) : warnings;
  const notice = warnings.map((line) => `mault: ${line.replace(/ Keep the rest small.*/, '')}`).join('\n');
  return { kind: 'inform', text: [...news, ...worded].join('\n'), notice };
}
