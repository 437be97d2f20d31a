import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../git/layout';
import { type Board, gatherBoard } from './board';

const REFRESH_MS = { local: 1000, github: 20_000 };

/** Calls `show` now and whenever the board changes, until the process is told to end. */
export async function watchBoard(main: Checkout, show: (board: Board) => void): Promise<void> {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
  for (let last = ''; ; ) {
    const board = await gatherBoard(main);
    if (JSON.stringify(board) !== last) show(board);
    last = JSON.stringify(board);
    await sleep(REFRESH_MS[board.queue]);
  }
}
