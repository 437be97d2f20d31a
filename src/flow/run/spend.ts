import { CLIENTS, type ClientName } from '../../hosts/table';
import type { RunRecord } from '../../state/run-file';

/** Follows a sum, which would otherwise pass for all that was spent. */
export function notCounting({ uncounted = [] }: Pick<RunRecord, 'uncounted'>): string {
  return uncounted.length > 0 ? `, not counting ${titlesOf(uncounted)}` : '';
}

export function titlesOf(hosts: readonly ClientName[]): string {
  return hosts
    .map((host) => CLIENTS[host].title)
    .join(', ')
    .replace(/, (?!.*, )/, ' and ');
}
