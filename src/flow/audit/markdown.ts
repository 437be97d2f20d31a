import { describeWish } from '../../policy/wish';
import type { LogEntry } from '../../state/log';
import { harmless } from '../../support/terminal';
import { plural, shorten } from '../../support/text';
import type { AuditedTask } from './merged-task';
import type { Audit } from './report';

const MOST_ROWS = 50;

type Cell = string | number | null | undefined;

export function auditMarkdown(audit: Audit): string {
  const { tasks, unmerged, blocked, otherCommits } = audit;
  const findings = tasks.flatMap(({ id, findings }) => findings.map((finding) => [id, finding]));
  const verdict = findings.length === 0 ? 'no findings' : `**${plural(findings.length, 'finding')}**`;
  const blocks = [
    '# Compliance report',
    `${plural(tasks.length, 'merged task')}, ${verdict}. Made ${moment(audit.generatedAt)} UTC.`,
    ...(findings.length > 0 ? ['## Findings', table(['Task', 'Finding'], findings)] : []),
    '## Merged tasks',
    table(
      ['Task', 'Title', 'Commit', 'Merged by', 'Sent back', 'Receipt', 'Zone', 'Budget', 'Checks'],
      tasks.map(taskRow),
    ),
    ...section(
      'Tasks not merged',
      ['Task', 'Title', 'State'],
      unmerged.map(({ id, title, state }) => [id, title, state]),
    ),
    ...section(
      'Commits made outside the queue',
      ['Time', 'Commit', 'Subject'],
      otherCommits.toReversed().map(({ time, commit, subject }) => [moment(time), commit.slice(0, 7), subject]),
    ),
    ...section(
      'Grants',
      ['Time', 'Task', 'Granted by', 'What'],
      audit.grants.map((grant) => [moment(grant.at), grant.task, grant.by.role ?? 'a person', describeWish(grant)]),
    ),
    ...logSection('Refusals', audit.refusals),
    ...(audit.refusals.length > 0 ? [table(['Rule', 'Refusals'], countByRule(audit.refusals))] : []),
    ...logSection('Holds', audit.holds),
    ...logSection('Incomplete stops', audit.incompleteStops),
    ...section(
      'Blocked receipts',
      ['Time', 'Role', 'Task', 'Summary'],
      blocked.map(({ time, role, task, summary }) => [moment(time), role, task, summary]),
    ),
    ...logSection('Supervisor actions', audit.supervisorActions),
    '## Retention',
    retention(audit),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function taskRow(task: AuditedTask): Cell[] {
  const { id, title, commit, mergedBy, sentBack, receipt, zone, checks, files, lines, limits } = task;
  const used = (count: number, limit: number | undefined, noun: string) =>
    limit === undefined ? plural(count, noun) : `${count}/${plural(limit, noun)}`;
  const figures =
    files === undefined ? '' : ` (${used(files, limits.files, 'file')}, ${used(lines ?? 0, limits.loc, 'line')})`;
  const by = mergedBy && (mergedBy.role ?? mergedBy.login ?? 'a person');
  return [id, title, commit?.slice(0, 7), by, sentBack, receipt, zone, task.budget + figures, checks];
}

function logSection(title: string, entries: readonly LogEntry[]): string[] {
  const rows = entries.map(({ time, role, task, rule, call, message }) => {
    return [moment(time), role, task, rule, shorten(call ?? '', 120), shorten(message, 200)];
  });
  return section(title, ['Time', 'Role', 'Task', 'Rule', 'Call', 'Message'], rows);
}

function countByRule(entries: readonly LogEntry[]): Cell[][] {
  const counts = new Map<string | undefined, number>();
  for (const { rule } of entries) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

function section(title: string, heads: string[], rows: Cell[][]): string[] {
  const cut = rows.length > MOST_ROWS ? [`The last ${MOST_ROWS} of ${rows.length}; \`--json\` has all.`] : [];
  return [`## ${title}`, ...cut, table(heads, rows.slice(-MOST_ROWS))];
}

function table(heads: string[], rows: Cell[][]): string {
  if (rows.length === 0) return 'None.';
  const lines = [heads, heads.map(() => '---'), ...rows.map((row) => row.map((cell) => plain(String(cell ?? ''))))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Someone else's text, with nothing left that Markdown would make a link, an image, HTML or another cell. */
function plain(text: string): string {
  return harmless(text).replace(/[\\`*_[\]<>|&~$@]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

function moment(time: string): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? time : date.toISOString().slice(0, 16).replace('T', ' ');
}

function retention({ retention: kept }: Audit): string {
  const lines = [
    `Records are kept for ${plural(kept.days, 'day')} (\`retentionDays\`); \`mault audit --prune\` removes older ones.`,
    `On record: ${plural(kept.sessions, 'session')} and ${plural(kept.receipts, 'receipt')}.`,
    kept.invalidReceipts > 0 && `Ignored for a wrong signature: ${plural(kept.invalidReceipts, 'receipt file')}.`,
    kept.logSince && `The log goes back to ${plain(moment(kept.logSince))} UTC.`,
    kept.prunedBefore && `Records from before ${plain(moment(kept.prunedBefore))} UTC were pruned.`,
  ];
  return lines.flatMap((line) => (line ? `- ${line}` : [])).join('\n');
}
