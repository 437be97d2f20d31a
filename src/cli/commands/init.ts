import { type Command, Option } from 'commander';
import { CLIENT_NAMES, CLIENTS, DEFAULT_CLIENT } from '../../hosts/table';
import { type InitOptions, initialize } from '../../setup/init';
import { demand } from '../caller';
import { reportChanges } from '../changes';
import { checkoutHere } from '../checkout';
import { print } from '../output';

const NEXT = `
Next: commit .gitignore, .mault/policy.yaml and docs/mault*, then
  mault doctor
  mault task add --title "What to do" --zone "src/some-folder/**"
  mault start worker`;

export function registerInit(program: Command): void {
  program
    .command('init')
    .description('set this repository up; safe to repeat')
    .option('--no-plugin', `do not register the plugin with ${CLIENTS[DEFAULT_CLIENT].title}`)
    .addOption(new Option('--host <host>', 'the client to set up').choices(CLIENT_NAMES).default(DEFAULT_CLIENT))
    .option('--ci', 'also write a GitHub Actions workflow, a pre-commit hook and a VS Code task')
    .option('--json', 'print the changes as JSON')
    .action(async (flags: InitOptions & { json?: boolean }) => {
      demand('guard.manage');
      await reportChanges(initialize(checkoutHere(), flags), flags.json);
      if (flags.json || !CLIENTS[flags.host].launched) return;
      print(flags.host === DEFAULT_CLIENT ? NEXT : `${NEXT} --host ${flags.host}`);
    });
}
