import type { Command } from 'commander';
import { type Board, gatherBoard } from '../flow/board/board';
import { renderBoard } from '../flow/board/render';
import { fullScreen, terminalWidth, watchBoard } from '../flow/board/watch';
import { setPatience } from '../flow/queue/github/rate-limit';
import { mainCheckoutOf } from '../git/layout';
import { checkoutHere, EXIT, print, printJson } from './output';

export function registerStatus(program: Command): void {
  program
    .command('status')
    .description('the board: the step of the chain, the agents, the queue, holds and escalations')
    .option('--watch', 'keep it live until Ctrl-C')
    .option('--json', 'as JSON; with --watch, one line for each change')
    .action(status);
}

async function status({ watch, json }: { watch?: boolean; json?: boolean }): Promise<void> {
  const main = mainCheckoutOf(checkoutHere());
  // The board shows a limit and when it ends. Nothing is asked of GitHub until then.
  setPatience({ longestMs: () => 5000 });
  const asText = (board: Board) => renderBoard(board, terminalWidth()).join('\n');
  if (watch && json) return watchBoard(main, (board) => print(JSON.stringify(board)));
  if (watch) {
    const canRedraw = process.stdout.isTTY && process.env.TERM !== 'dumb';
    return watchBoard(main, canRedraw ? fullScreen() : (board) => print(`${asText(board)}\n`));
  }
  const board = await gatherBoard(main);
  if (json) printJson(board);
  else print(asText(board));
  if (board.problems.length > 0) process.exitCode = EXIT.failure;
}
