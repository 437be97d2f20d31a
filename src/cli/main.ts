import { Command } from 'commander';
import { version } from '../../package.json';
import { errorCode, isProblem, messageOf } from '../support/problem';
import { harmlessLines } from '../support/terminal';
import { registerAudit } from './audit';
import { registerCheck } from './check';
import { registerClean } from './clean';
import { registerConversation } from './conversation';
import { registerDoctor } from './doctor';
import { registerEnv } from './env';
import { registerEval } from './eval';
import { registerExplain } from './explain';
import { registerGraph } from './graph';
import { registerGuide } from './guide';
import { registerInit } from './init';
import { registerLevel } from './level';
import { registerLint } from './lint';
import { registerLog } from './log';
import { registerNew } from './new';
import { EXIT, note } from './output';
import { registerReady } from './ready';
import { registerReceipt } from './receipt';
import { registerResume } from './resume';
import { registerRun } from './run';
import { registerStart } from './start';
import { registerStatus } from './status';
import { registerStatusLine } from './status-line';
import { registerTask } from './task';
import { registerUninstall } from './uninstall';
import { registerZone } from './zone';

const COMMANDS = [
  registerInit,
  registerDoctor,
  registerUninstall,
  registerZone,
  registerExplain,
  registerEnv,
  registerTask,
  registerStart,
  registerRun,
  registerConversation,
  registerClean,
  registerStatus,
  registerStatusLine,
  registerReceipt,
  registerResume,
  registerLog,
  registerAudit,
  registerCheck,
  registerLevel,
  registerGuide,
  registerGraph,
  registerReady,
  registerLint,
  registerNew,
  registerEval,
];

export async function main(argv: string[]): Promise<void> {
  // A reader that has seen enough, such as head, is no failure.
  process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? undefined : EXIT.failure));
  const program = new Command('mault')
    .description('Roles, zones, budgets and receipts for coding agents, enforced by hooks')
    .version(version)
    .showHelpAfterError('Add --help to see the usage.');
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    note(harmlessLines(`mault: ${messageOf(error)}${isProblem(error) ? `\n${error.cure}` : ''}`));
    process.exitCode = EXIT.failure;
  }
}
