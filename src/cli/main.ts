import { Command } from 'commander';
import { version } from '../../package.json';
import { droppedVariables } from '../hosts/table';
import { errorCode, isProblem, messageOf } from '../support/problem';
import { harmlessLines } from '../support/terminal';
import { EXIT, note } from './output';
import { demandRecords } from './shut-in';

/** By name, in the order of the help. Setting all of them up would cost more than most take to run. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  init: async () => (await import('./init')).registerInit,
  doctor: async () => (await import('./doctor')).registerDoctor,
  uninstall: async () => (await import('./uninstall')).registerUninstall,
  zone: async () => (await import('./zone')).registerZone,
  explain: async () => (await import('./explain')).registerExplain,
  env: async () => (await import('./env')).registerEnv,
  task: async () => (await import('./task')).registerTask,
  start: async () => (await import('./start')).registerStart,
  run: async () => (await import('./run')).registerRun,
  conversation: async () => (await import('./conversation')).registerConversation,
  clean: async () => (await import('./clean')).registerClean,
  status: async () => (await import('./status')).registerStatus,
  'status-line': async () => (await import('./status-line')).registerStatusLine,
  receipt: async () => (await import('./receipt')).registerReceipt,
  resume: async () => (await import('./resume')).registerResume,
  log: async () => (await import('./log')).registerLog,
  audit: async () => (await import('./audit')).registerAudit,
  check: async () => (await import('./check')).registerCheck,
  level: async () => (await import('./level')).registerLevel,
  guide: async () => (await import('./guide')).registerGuide,
  graph: async () => (await import('./graph')).registerGraph,
  ready: async () => (await import('./ready')).registerReady,
  lint: async () => (await import('./lint')).registerLint,
  'new': async () => (await import('./new')).registerNew,
  eval: async () => (await import('./eval')).registerEval,
  lsp: async () => (await import('./lsp')).registerLsp,
};

export async function main(argv: string[]): Promise<void> {
  // A reader that has seen enough, such as head, is no failure.
  process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? undefined : EXIT.failure));
  Object.assign(process.env, droppedVariables(process.env));
  const program = new Command('mault')
    .description('Roles, zones, budgets and receipts for coding agents, enforced by hooks')
    .version(version)
    .showHelpAfterError('Add --help to see the usage.');
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === argv[2]);
  for (const [, load] of named.length > 0 ? named : all) (await load())(program);
  try {
    const command = () => program.hook('preAction', () => demandRecords(argv.slice(2))).parseAsync(argv);
    await (process.env.MAULT_KNOCK ? (await import('./door')).enterByDoor(argv.slice(2), command) : command());
  } catch (error) {
    note(harmlessLines(`mault: ${messageOf(error)}${isProblem(error) ? `\n${error.cure}` : ''}`));
    process.exitCode = EXIT.failure;
  }
}
