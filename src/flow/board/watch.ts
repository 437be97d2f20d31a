import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../../git/layout';
import { type Board, gatherBoard } from './board';
import { GITHUB_REFRESH_MS } from './triggers';

const REFRESH_MS = { local: 1000, github: GITHUB_REFRESH_MS };

/** Calls `show` now and whenever `asShown` gives something new, until the process is told to end. */
export async function watchBoard(
  main: Checkout,
  show: (board: Board) => void,
  asShown: (board: Board) => string = JSON.stringify,
): Promise<void> {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
  for (let last = ''; ; ) {
    const board = await gatherBoard(main);
    const shown = asShown(board);
    if (shown !== last) show(board);
    last = shown;
    await sleep(REFRESH_MS[board.queue]);
  }
}
