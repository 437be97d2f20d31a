import { CLIENTS } from '../../hosts/table';
import type { RunRecord } from '../../state/run-file';

/** Follows a sum, which would otherwise pass for all that was spent. */
export function notCounting({ uncounted = [] }: Pick<RunRecord, 'uncounted'>): string {
  return uncounted.length > 0 ? `, not counting ${uncounted.map((host) => CLIENTS[host].title).join(' and ')}` : '';
}
