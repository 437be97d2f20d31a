import { Command } from 'commander';
import { version } from '../../package.json';
import { droppedVariables } from '../hosts/table';
import { errorCode, isProblem, messageOf } from '../support/problem';
import { harmlessLines } from '../support/terminal';
import { demandRecords } from './client-sandbox';
import { EXIT, note } from './output';

/** By name, in the order of the help. Setting all of them up would cost more than most take to run. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  init: async () => (await import('./commands/init')).registerInit,
  doctor: async () => (await import('./commands/doctor')).registerDoctor,
  uninstall: async () => (await import('./commands/uninstall')).registerUninstall,
  zone: async () => (await import('./commands/zone')).registerZone,
  explain: async () => (await import('./commands/explain')).registerExplain,
  env: async () => (await import('./commands/env')).registerEnv,
  task: async () => (await import('./commands/task')).registerTask,
  start: async () => (await import('./commands/start')).registerStart,
  run: async () => (await import('./commands/run')).registerRun,
  conversation: async () => (await import('./commands/conversation')).registerConversation,
  clean: async () => (await import('./commands/clean')).registerClean,
  status: async () => (await import('./commands/status')).registerStatus,
  'status-line': async () => (await import('./commands/status-line')).registerStatusLine,
  receipt: async () => (await import('./commands/receipt')).registerReceipt,
  resume: async () => (await import('./commands/resume')).registerResume,
  log: async () => (await import('./commands/log')).registerLog,
  audit: async () => (await import('./commands/audit')).registerAudit,
  check: async () => (await import('./commands/check')).registerCheck,
  level: async () => (await import('./commands/level')).registerLevel,
  guide: async () => (await import('./commands/guide')).registerGuide,
  graph: async () => (await import('./commands/graph')).registerGraph,
  ready: async () => (await import('./commands/ready')).registerReady,
  lint: async () => (await import('./commands/lint')).registerLint,
  'new': async () => (await import('./commands/new')).registerNew,
  eval: async () => (await import('./commands/eval')).registerEval,
  lsp: async () => (await import('./commands/lsp')).registerLsp,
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
    await (process.env.MAULT_REQUEST ? (await import('./door')).enterByDoor(argv.slice(2), command) : command());
  } catch (error) {
    note(harmlessLines(`mault: ${messageOf(error)}${isProblem(error) ? `\n${error.cure}` : ''}`));
    process.exitCode = EXIT.failure;
  }
}
