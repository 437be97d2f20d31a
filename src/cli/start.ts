import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { launch } from '../flow/launch/launch';
import { mainCheckoutOf } from '../git/layout';
import { launcherOf } from '../hosts/clients';
import { DEFAULT_CLIENT } from '../hosts/table';
import { demandRecentClient } from '../hosts/version';
import { roleNamed } from '../policy/policy';
import { loadPolicy } from '../state/policy-file';
import { harmless } from '../support/terminal';
import { demand } from './caller';
import { checkoutHere, note } from './output';

export function registerStart(program: Command): void {
  program
    .command('start')
    .description('open the client in a role; a worker gets a worktree of its own')
    .usage('<role> [-- client arguments]')
    .argument('<role>', "planner, orchestrator, worker, review, tester, compliance, supervisor, or one of the policy's")
    .argument('[client arguments...]', 'after --, passed on to the client')
    .addHelpText('after', '\nExamples:\n  mault start worker\n  mault start planner -- -p "Plan a discount code field"')
    .action(start);
}

async function start(roleName: string, words: string[]): Promise<void> {
  demand('client.start');
  const main = mainCheckoutOf(checkoutHere());
  const policy = loadPolicy(main);
  const role = roleNamed(policy, roleName);
  const host = DEFAULT_CLIENT;
  const request = launcherOf(host).read(words, process.cwd());
  const say = (text: string) => note(harmless(text));
  await demandRecentClient(host, main.root, say);
  const { child, exitCode } = await launch({
    main,
    policy,
    role,
    host,
    request,
    say,
    opening: ({ id, worktree }) => say(`Starting ${id} in ${worktree}`),
  });
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  // A terminal sends Ctrl-C to the client as well, and twice would mean something else to it.
  process.on('SIGINT', () => isatty(0) || child.kill('SIGINT'));
  process.exitCode = await exitCode;
}
