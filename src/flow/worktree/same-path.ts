import { real } from '../../support/disk';
import { relativeTo } from '../../support/paths';

/** The same place under `root`, for an absolute path that lies in another checkout. Of nested checkouts the innermost counts. */
export function samePathIn(path: string, root: string, others: readonly string[]): string | undefined {
  if (!/^([a-z]:)?[\\/]/i.test(path)) return undefined;
  const resolved = real(path);
  const holders = [root, ...others].filter((folder) => relativeTo(folder, resolved) !== undefined);
  const [holder] = holders.sort((a, b) => b.length - a.length);
  return holder === undefined || holder === root ? undefined : root + resolved.slice(holder.length);
}
