import type { Command } from 'commander';
import { liftHolds } from '../../orders/resume';
import { harmless } from '../../support/terminal';
import { listSome } from '../../support/text';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { print, printJson } from '../output';

interface Flags {
  restoreTask?: boolean;
  json?: boolean;
}

export function registerResume(program: Command): void {
  program
    .command('resume')
    .description("lift a session's hold, accepting its files as they are now")
    .argument('[session]', 'its id; needed when several are held')
    .option('--restore-task', 'first put the task file back as it was before the tampering')
    .option('--json', 'print what was lifted as JSON')
    .action(resume);
}

function resume(id: string | undefined, { restoreTask, json }: Flags): void {
  demand('guard.manage');
  const lifted = liftHolds(checkoutHere(), id, restoreTask);
  if (json) return printJson({ lifted });
  for (const { session, accepted } of lifted)
    print(harmless(`${session} may go on. Accepted as they are now: ${listSome(accepted, 10) || 'its files'}`));
  if (lifted.length === 0)
    print("No session is held for tampering or a stray change. A hold for the budget lifts when the task's is raised.");
}
