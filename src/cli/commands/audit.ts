import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { auditMarkdown } from '../../flow/audit/markdown';
import { prune } from '../../flow/audit/prune';
import { buildAudit } from '../../flow/audit/report';
import { openQueue } from '../../flow/queue/open';
import { mainCheckoutOf } from '../../git/layout';
import { loadPolicy } from '../../state/policy-file';
import { messageOf, Problem } from '../../support/problem';
import { harmless } from '../../support/terminal';
import { plural } from '../../support/text';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { countFrom } from '../option-values';
import { EXIT, note, print, printJson } from '../output';

interface Options {
  json?: boolean;
  out?: string;
  prune?: boolean;
  days?: number;
}

export function registerAudit(program: Command): void {
  program
    .command('audit')
    .description('the compliance report, in Markdown; exits 1 when a merged task has a finding')
    .option('--json', 'as JSON')
    .option('--out <file>', 'write the report to this file')
    .option('--prune', 'remove old sessions, receipts and log entries; with --out, after writing the report')
    .option('--days <n>', "with --prune: how many days to keep (default: the policy's retentionDays)", countFrom(0))
    .action(audit);
}

async function audit(options: Options): Promise<void> {
  if (options.days !== undefined && !options.prune) throw new Problem('--days is for --prune', 'Add --prune.');
  if (options.prune) demand('guard.manage');
  const main = mainCheckoutOf(checkoutHere());
  const policy = loadPolicy(main, { keep: false });
  const tasks = await openQueue(main, policy).list();
  if (!options.prune || options.out) {
    const report = buildAudit(main, policy, tasks);
    const text = options.json ? `${JSON.stringify(report, null, 2)}\n` : auditMarkdown(report);
    if (options.out) save(text, options.out);
    else print(text.trimEnd());
    if (!report.ok) process.exitCode = EXIT.failure;
  }
  if (!options.prune) return;
  const pruned = prune(main, policy, tasks, options.days ?? policy.retentionDays);
  if (options.json) return printJson(pruned);
  const counts = `${plural(pruned.sessions, 'session')}, ${plural(pruned.receipts, 'receipt')}`;
  print(`Removed ${counts} and ${plural(pruned.logEntries, 'log line')} from before ${pruned.before}.`);
}

function save(text: string, out: string): void {
  try {
    // Not by renaming, which would replace a link or a device such as /dev/stdout.
    mkdirSync(dirname(out), { recursive: true });
    writeFileSync(out, text);
  } catch (error) {
    throw new Problem(
      `cannot write ${out}: ${messageOf(error).split(',')[0]}`,
      'Give --out a file that you can write.',
    );
  }
  note(`Wrote ${harmless(out)}`);
}
