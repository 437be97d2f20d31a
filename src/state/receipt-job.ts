// A receipt that is being made in a process of its own, and what came of it. The job's file stays until someone has
// heard the outcome; taking it away earlier ends the process.
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { withMutex } from '../support/mutex';
import { anchorPath } from './places';
import { sessionCachePath } from './sessions';
import { readCache, writeCache } from './stored';

interface Job<Request> {
  id: string;
  request: Request;
  pid?: number;
  birth?: string;
}

export class ReceiptJob<Request = unknown, Outcome = unknown> {
  private readonly jobPath: string;
  private readonly outcomePath: string;

  constructor(
    private readonly checkout: Checkout,
    session: string,
  ) {
    this.jobPath = sessionCachePath(checkout, session, 'receipt-job');
    this.outcomePath = sessionCachePath(checkout, session, 'receipt-outcome');
  }

  read(): Job<Request> | undefined {
    return readCache(this.jobPath, 'job');
  }

  /** False when it cannot be stored. */
  write(job: Job<Request>): boolean {
    writeCache(this.jobPath, 'job', job);
    return this.read()?.id === job.id;
  }

  /** That job only, or else whichever there is. */
  close(id?: string): void {
    const job = this.read();
    if (job && job.id === (id ?? job.id)) rmSync(this.jobPath, { force: true });
  }

  outcomeOf(id: string): Outcome | undefined {
    return readCache(this.outcomePath, id);
  }

  finish(id: string, outcome: Outcome): void {
    writeCache(this.outcomePath, id, outcome);
  }

  /** Looking for a job and starting one are one step inside `work`. */
  exclusively<T>(work: () => T): T {
    return withMutex(anchorPath(this.checkout, 'receipt-job.lock'), work);
  }
}
