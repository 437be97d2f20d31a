// Each worktree's number: 0 for the main checkout, else the lowest that was free when it first needed one.
import * as z from 'zod/mini';
import type { Checkout } from '../git/layout';
import { listFolder, readText } from '../support/files';
import { withMutex } from '../support/mutex';
import { anchorPath, ownAnchorPath } from './places';
import { tryJson, writeStored } from './stored';

const FILE = 'slot.json';
const slotSchema = z.object({ number: z.int().check(z.gt(0)) });

export function slotNumberOf(checkout: Checkout): number {
  if (checkout.root === checkout.main) return 0;
  const known = () => numberIn(checkout);
  return known() ?? withMutex(anchorPath(checkout, 'slot.lock'), () => known() ?? takeNumber(checkout));
}

function numberIn(checkout: Checkout): number | undefined {
  return slotSchema.safeParse(tryJson(readText(ownAnchorPath(checkout, FILE)) ?? '')).data?.number;
}

function takeNumber(checkout: Checkout): number {
  const folder = `${checkout.commonDir}/worktrees`;
  const taken = new Set(listFolder(folder).map((name) => numberIn({ ...checkout, gitDir: `${folder}/${name}` })));
  let number = 1;
  while (taken.has(number)) number++;
  writeStored(ownAnchorPath(checkout, FILE), { number });
  return number;
}
