import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { execa } from 'execa';
import { identify } from '../../guard/identity';
import { statusLine } from '../../guard/status-line';
import { callerOfStatusLine } from '../../hosts/adapters';
import { tryJson } from '../../state/stored';
import { messageOf } from '../../support/problem';
import { system } from '../../support/system/system';
import { harmless } from '../../support/terminal';
import { print } from '../output';

const PATIENCE_MS = 5000;

export function registerStatusLine(program: Command): void {
  program
    .command('status-line')
    .description("print a session's role, task, zone, budget and hold, for the client's status line")
    .option('--beside <command>', 'a status line of your own, which gets the same input and is shown first')
    .action(async ({ beside }: { beside?: string }) => {
      const input = process.stdin.isTTY ? '' : await text(process.stdin);
      const shell = system().posixShell() ?? true;
      const theirs = beside ? await execa(beside, { shell, input, reject: false, timeout: PATIENCE_MS }) : undefined;
      const lines = [theirs?.stdout?.trimEnd(), harmless(ourLine(input))].filter(Boolean);
      if (lines.length > 0) print(lines.join('\n'));
    });
}

function ourLine(input: string): string {
  const { env } = process;
  try {
    const actor = identify({ caller: callerOfStatusLine(tryJson(input), env), env, peek: true });
    return actor ? statusLine(actor) : '';
  } catch (error) {
    return `mault: ${messageOf(error)}`;
  }
}
