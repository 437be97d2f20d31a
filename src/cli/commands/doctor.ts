import type { Command } from 'commander';
import { diagnose } from '../../setup/doctor/doctor';
import type { Diagnosis } from '../../support/diagnosis';
import { harmless, paint, type Style } from '../../support/terminal';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { EXIT, print, printJson } from '../output';

const STYLES: Record<Diagnosis['status'], Style> = { ok: 'green', fixed: 'green', warning: 'yellow', failed: 'red' };

export function registerDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check the set-up, and prove by a real refusal that the guard works')
    .option('--fix', 'repair what can be repaired without losing work')
    .option('--json', 'print the checks as JSON')
    .action(async (flags: { fix?: boolean; json?: boolean }) => {
      if (flags.fix) demand('guard.manage');
      const diagnoses = await diagnose(checkoutHere(), flags);
      const ok = diagnoses.every(({ status }) => status !== 'failed');
      if (flags.json)
        printJson({ ok, checks: diagnoses.map(({ repair, ...rest }) => ({ ...rest, fixable: repair !== undefined })) });
      else print(diagnoses.map(lines).join('\n'));
      if (!ok) process.exitCode = EXIT.failure;
    });
}

function lines({ check, status, message, cure, repair }: Diagnosis): string {
  const head = `${paint(STYLES[status], status.padEnd(8))}${check.padEnd(10)}${harmless(message)}`;
  return cure ? `${head}\n${' '.repeat(18)}${harmless(cure)}${repair ? ' (mault doctor --fix does it)' : ''}` : head;
}
