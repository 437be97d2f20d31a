import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { passOn } from '../../flow/launch/client-process';
import { endUnlessGuarded, hasFired, unguarded } from '../../flow/launch/hook-proof';
import { launch } from '../../flow/launch/launch';
import { demandReady } from '../../flow/launch/preflight';
import { idInTaskFile } from '../../flow/queue/holders';
import { checkoutAt, mainCheckoutOf } from '../../git/layout';
import { launcherOf } from '../../hosts/clients';
import { CLIENTS, type ClientName, DEFAULT_CLIENT, LAUNCHED } from '../../hosts/table';
import { roleNamed } from '../../policy/policy';
import { loadPolicy } from '../../state/policy-file';
import { harmless } from '../../support/terminal';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { note } from '../output';

/** On a terminal, a client may first ask the person about trust or a login. */
const HOOK_WAIT_S = isatty(0) ? 120 : 45;
const ONLY_PRINTS = /^(-[hvV]|--help|--version)$/;

export function registerStart(program: Command): void {
  program
    .command('start')
    .description('open the client in a role; a worker gets a worktree of its own')
    .usage('<role> [--host <host>] [-- client arguments]')
    .argument('<role>', "planner, orchestrator, worker, review, tester, compliance, supervisor, or one of the policy's")
    .argument('[client arguments...]', 'after --, passed on to the client')
    .addOption(
      new Option('--host <host>', `the client to open (default: the role's host, else ${DEFAULT_CLIENT})`).choices(
        LAUNCHED,
      ),
    )
    .addHelpText('after', '\nExamples:\n  mault start worker\n  mault start planner -- -p "Plan a discount code field"')
    .action(start);
}

async function start(roleName: string, words: string[], flags: { host?: ClientName }): Promise<void> {
  demand('client.start');
  const main = mainCheckoutOf(checkoutHere());
  const policy = loadPolicy(main);
  const role = roleNamed(policy, roleName);
  const host = flags.host ?? role.host ?? DEFAULT_CLIENT;
  const request = launcherOf(host).read(words, process.cwd());
  const say = (text: string) => note(harmless(text));
  await demandReady({ main, policy, host, request, roles: [role], isUnattended: false, say });
  const client = await launch({
    main,
    policy,
    role,
    host,
    request,
    say,
    opening: ({ id, worktree }) => say(`Starting ${id} in ${worktree}`),
  });
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => passOn(client, signal));
  // A terminal sends Ctrl-C to the client as well, and twice would mean something else to it.
  process.on('SIGINT', () => isatty(0) || passOn(client, 'SIGINT'));
  const { session } = client;
  const needsProof = CLIENTS[host].needsProof && !request.options.some(({ flag }) => ONLY_PRINTS.test(flag));
  const wasEnded = needsProof && (await endUnlessGuarded(client, { main, session, seconds: HOOK_WAIT_S }));
  const code = await client.exitCode;
  // One that failed before its first hook has said why itself.
  if (wasEnded || (needsProof && code === 0 && !hasFired({ main, session })))
    throw unguarded(host, session.id, wasEnded);
  const slot = role.zone ? checkoutAt(session.worktree) : undefined;
  const unfinished = slot && idInTaskFile(slot);
  if (unfinished) say(`Task ${unfinished} is not submitted. The next mault start ${role.name} goes on with it.`);
  process.exitCode = code;
}
