import type { Command } from 'commander';
import { type Board, gatherBoard } from '../../flow/board/board';
import { renderBoard } from '../../flow/board/render';
import { canRedraw, Screen, terminalWidth } from '../../flow/board/screen';
import { watchBoard } from '../../flow/board/watch';
import { setLimitWait } from '../../flow/queue/github/rate-limit';
import { mainCheckoutOf } from '../../git/layout';
import { checkoutHere } from '../checkout';
import { EXIT, print, printJson } from '../output';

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
  setLimitWait({ longestMs: () => 5000 });
  const asText = (board: Board) => renderBoard(board, terminalWidth()).join('\n');
  if (watch && json) return watchBoard(main, (board) => print(JSON.stringify(board)));
  if (watch && canRedraw()) {
    const screen = new Screen('Ctrl-C to leave');
    return watchBoard(main, (board) => screen.show((width) => renderBoard(board, width)));
  }
  if (watch) return watchBoard(main, (board) => print(`${asText(board)}\n`), asText);
  const board = await gatherBoard(main);
  if (json) printJson(board);
  else print(asText(board));
  if (board.problems.length > 0) process.exitCode = EXIT.failure;
}
