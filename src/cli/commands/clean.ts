import type { Command } from 'commander';
import { clean } from '../../flow/clean/clean';
import { harmless } from '../../support/terminal';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { print, printJson } from '../output';

export function registerClean(program: Command): void {
  program
    .command('clean')
    .description('remove idle slots and the branches of finished tasks, and nothing that holds work')
    .option('--dry-run', 'only say what would be removed')
    .option('--json', 'print what is removed and what is kept as JSON')
    .action(async ({ dryRun = false, json }: { dryRun?: boolean; json?: boolean }) => {
      if (!dryRun) demand('guard.manage');
      const { removed, kept } = await clean(checkoutHere(), { isDryRun: dryRun });
      if (json) return printJson({ version: 1, dryRun, removed, kept });
      const lines = [
        ...removed.map(({ kind, name }) => `${dryRun ? 'Would remove' : 'Removed'} the ${kind} ${name}`),
        ...kept.map(({ kind, name, why }) => `${dryRun ? 'Would keep' : 'Kept'} the ${kind} ${name}: ${why}`),
        ...(removed.length === 0 ? ['Nothing to remove.'] : []),
      ];
      print(lines.map(harmless).join('\n'));
    });
}
