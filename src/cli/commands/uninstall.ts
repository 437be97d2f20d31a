import type { Command } from 'commander';
import { uninstall } from '../../setup/uninstall';
import { demand } from '../caller';
import { reportChanges } from '../changes';
import { checkoutHere } from '../checkout';
import { print } from '../output';

export function registerUninstall(program: Command): void {
  program
    .command('uninstall')
    .description('take out what init put in; your own files, records and worktrees stay')
    .option('--purge', 'also delete .mault with the policy, tasks, receipts and log')
    .option('--json', 'print the changes as JSON')
    .action(async (flags: { purge?: boolean; json?: boolean }) => {
      demand('guard.manage');
      const count = await reportChanges(uninstall(checkoutHere(), flags), flags.json);
      if (count === 0 && !flags.json) print('Nothing of mault is set up here.');
    });
}
