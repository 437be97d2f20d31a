import { type Command, InvalidArgumentError, Option } from 'commander';
import { exitCodeOf } from '../../flow/launch/client-process';
import type { HostOptions } from '../../flow/run/hosts';
import { runChain } from '../../flow/run/run';
import { mainCheckoutOf } from '../../git/layout';
import { type ClientName, DEFAULT_CLIENT, LAUNCHED } from '../../hosts/table';
import { messageOf } from '../../support/problem';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { amount, countFrom } from '../option-values';
import { note } from '../output';
import { type OutputOptions, RunOutput } from './run/output';

interface Options extends OutputOptions {
  host?: ClientName;
  hostArg?: HostOptions['wordsFor'];
  workers: number;
  maxRounds: number;
  maxMinutes: number;
}

export function registerRun(program: Command): void {
  program
    .command('run')
    .description('take .mault/plan.md, or the queue, to merged and audited with headless clients')
    .usage('[options] [-- client arguments]')
    .argument('[client arguments...]', 'after --, passed on to every client of that host')
    .addOption(
      new Option('--host <host>', `the client of the roles that name none (default: ${DEFAULT_CLIENT})`).choices(
        LAUNCHED,
      ),
    )
    .option(
      '--host-arg <host=argument>',
      'pass one argument to the clients of that host; may be repeated',
      hostArgument,
    )
    .option('--workers <n>', 'workers at once', countFrom(1), 2)
    .option('--max-rounds <n>', 'passes from orchestrator to tester', countFrom(1), 3)
    .option('--max-minutes <n>', 'time until the clients are ended', amount, 240)
    .option('--max-usd <n>', 'spend, as the client reports it (default: no limit)', amount)
    .option('--plain', 'print lines on a terminal too, in place of the live board')
    .option('--json', 'print each event as a line of JSON')
    .action(run);
}

function hostArgument(typed: string, before: HostOptions['wordsFor'] = {}): HostOptions['wordsFor'] {
  const host = LAUNCHED.find((name) => typed.startsWith(`${name}=`));
  if (host) return { ...before, [host]: [...(before[host] ?? []), typed.slice(host.length + 1)] };
  throw new InvalidArgumentError(`Give HOST=ARGUMENT, where HOST is one of ${LAUNCHED.join(', ')}.`);
}

async function run(words: string[], { json, plain, host, hostArg: wordsFor = {}, ...limits }: Options): Promise<void> {
  demand('client.start');
  const main = mainCheckoutOf(checkoutHere());
  const hostOptions = { host, words, wordsFor, cwd: process.cwd() };
  const output = new RunOutput(main, { json, plain, maxUsd: limits.maxUsd });
  const { report, begun } = output;
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => interruption.abort(signal));
  const { signal } = interruption;
  try {
    output.end('finished', await runChain({ ...limits, main, hostOptions, signal, report, begun }));
  } catch (error) {
    output.end('stopped', messageOf(error));
    if (!signal.aborted) throw error;
    note('mault: interrupted, and the clients are ended.\nRun mault run again to carry on.');
    process.exitCode = exitCodeOf(signal.reason);
  }
}
