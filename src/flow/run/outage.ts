// A rate limit, a usage limit or an overload is nobody's failure. No client starts until it should be over.
import type { Outage } from '../../hosts/output';
import type { RunRecord } from '../../state/run-file';

/** Where the API names no time, each wait is twice the last. */
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 10 * 60_000;
/** Clocks differ a little. */
const MARGIN_MS = 2000;

export class Outages {
  private inARow = 0;
  /** The API itself has named the end of the wait. */
  isEndKnown = false;

  constructor(private readonly record: RunRecord) {}

  /** The end of the wait; undefined when there is none. */
  get until(): number | undefined {
    const until = Date.parse(this.record.waitsUntil ?? '');
    return until > Date.now() ? until : undefined;
  }

  /** For each client that ends. True when that begins a wait, or makes it longer. */
  note(outage: Outage | undefined): boolean {
    const waiting = this.until;
    if (!outage) {
      if (!waiting) this.inARow = 0;
      return false;
    }
    const named = outage.endsAt !== undefined && outage.endsAt > Date.now() ? outage.endsAt + MARGIN_MS : undefined;
    // Clients that ran side by side have met the same outage.
    if (waiting && (named ?? 0) <= waiting) return false;
    const guessed = Date.now() + Math.min(FIRST_WAIT_MS * 2 ** this.inARow++, LONGEST_WAIT_MS);
    this.record.waitsUntil = new Date(named ?? guessed).toISOString();
    this.isEndKnown = named !== undefined;
    return true;
  }
}

export function describeOutage(until: number): string {
  return `Waiting until ${describeTime(until)} for the API, then trying again`;
}

/** In local time, with the day if that is not today. */
export function describeTime(time: number): string {
  const date = new Date(time);
  const day = date.toDateString() === new Date().toDateString() ? '' : `${date.toDateString().slice(0, 10)} `;
  return day + date.toTimeString().slice(0, 8);
}
