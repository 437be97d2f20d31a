// A client's own sandbox lets a mault command out only when it stands alone. Inside, it would fail in misleading ways.
import { accessSync, constants } from 'node:fs';
import { findCheckout } from '../git/layout';
import { anchorPath, statePath } from '../state/places';
import { errorCode, Problem } from '../support/problem';

const WRITE_RECORDS = /^(receipt|task (add|edit|claim|release|submit|merge|reject))\b/;

export function demandRecords(args: readonly string[]): void {
  const checkout = WRITE_RECORDS.test(args.join(' ')) && findCheckout(process.cwd());
  if (!checkout || ![statePath(checkout), anchorPath(checkout)].some(isReadOnly)) return;
  throw new Problem(
    "mault's records are read-only here, as they are inside a sandbox",
    `Run this mault command in a call of its own, with no pipe, redirection or other command beside it. If that fails too, a person must open the session with mault start, or let "mault *" out of the client's sandbox.`,
  );
}

function isReadOnly(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return false;
  } catch (error) {
    return errorCode(error) === 'EROFS';
  }
}
