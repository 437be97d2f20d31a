import { type Command, Option } from 'commander';
import { normalizeRole } from '../../policy/role-name';
import { LOG_KINDS, type LogEntry, readLog } from '../../state/log';
import { harmless, paint, type Style } from '../../support/terminal';
import { shorten } from '../../support/text';
import { checkoutHere } from '../checkout';
import { countFrom } from '../option-values';
import { note, print, printJson } from '../output';

interface Flags {
  session?: string;
  role?: string;
  task?: string;
  rule?: string;
  kind?: string;
  last?: number;
  json?: boolean;
}

const STYLES: Partial<Record<LogEntry['kind'], Style>> = {
  refusal: 'red',
  hold: 'red',
  incomplete: 'red',
  warning: 'yellow',
  receipt: 'green',
};

export function registerLog(program: Command): void {
  program
    .command('log')
    .description('read the decisions: refusals, warnings, holds, receipts and supervisor actions')
    .option('--session <id>', "only this session, by our id or the client's")
    .option('--role <role>', 'only this role')
    .option('--task <id>', 'only this task')
    .option('--rule <id>', 'only this rule; "hold" takes in hold.stray too')
    .addOption(new Option('--kind <kind>', 'only this kind of entry').choices(LOG_KINDS))
    .option('-n, --last <count>', 'only the newest entries', countFrom(1))
    .option('--json', 'print the entries as a JSON array')
    .action((flags: Flags) => {
      const entries = ofSession(readLog(checkoutHere()), flags.session)
        .filter((entry) => fits(entry, flags))
        .slice(-(flags.last ?? Number.POSITIVE_INFINITY));
      if (flags.json) printJson(entries);
      else if (entries.length === 0) note('No entries.');
      else print(entries.map(line).join('\n'));
    });
}

/** The client's id comes first: a record may be named after one client, and be carried on by others. */
function ofSession(entries: LogEntry[], id: string | undefined): LogEntry[] {
  if (id === undefined) return entries;
  const isClients = entries.some(({ hostSession }) => hostSession === id);
  return entries.filter(({ session, hostSession }) => (isClients ? (hostSession ?? session) : session) === id);
}

function fits(entry: LogEntry, { role, task, rule, kind }: Flags): boolean {
  return (
    (role === undefined || entry.role === normalizeRole(role)) &&
    (task === undefined || entry.task === task) &&
    (rule === undefined || `${entry.rule}.`.startsWith(`${rule}.`)) &&
    (kind === undefined || entry.kind === kind)
  );
}

function line({ time, kind, role, task, session, rule, message, call }: LogEntry): string {
  const who = [role, task && `task ${task}`, session && `(${shorten(session, 16)})`].filter(Boolean).join(' ');
  const stamp = paint('dim', harmless(time.replace(/\.\d+Z$/, 'Z')));
  const head = `${stamp} ${paint(STYLES[kind] ?? 'cyan', kind.padEnd(10))} ${harmless(`${who}${rule ? ` [${rule}]` : ''} ${message}`.trim())}`;
  return call ? `${head}\n${paint('dim', `    ${harmless(shorten(call, 300))}`)}` : head;
}
