// The program of a role's tab: node terminal.js START_BY MAULT ARGUMENTS...
// The editor closes a tab when its program ends, which would take a failure or a run's summary with it.
import { spawn } from 'node:child_process';

const [startBy, ...command] = process.argv.slice(2);

function stay(text: string): void {
  process.stdout.write(`\n${text} Press a key to close this tab.\n`);
  if (process.stdin.isTTY) process.stdin.setRawMode(true);
  process.stdin.once('data', () => process.exit());
}

if (Date.now() > Number(startBy)) {
  // The editor runs the programs of its tabs again after a restart, and nobody has asked for another agent.
  stay('This agent ended with the editor.');
} else {
  const child = spawn(process.execPath, command, { stdio: 'inherit' });
  // The terminal sends Ctrl-C to the child too.
  process.on('SIGINT', () => {});
  for (const signal of ['SIGHUP', 'SIGTERM'] as const) {
    process.on(signal, () => {
      child.kill(signal);
      process.exit();
    });
  }
  child.on('exit', (code, signal) => stay(code === 0 ? 'mault has ended.' : `mault has ended with ${code ?? signal}.`));
}
