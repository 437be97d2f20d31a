// What ends a run before its work is done: Ctrl-C, and the limits on time, rounds and spend.
import type { RunRecord } from '../../state/run-file';
import { Problem } from '../../support/problem';
import { plural } from '../../support/text';
import type { RunOptions } from './options';
import { describeTime } from './outage';

const AGAIN = 'Run mault run again to carry on';

export class Limits {
  readonly deadline: number;

  constructor(private readonly options: Pick<RunOptions, 'signal' | 'maxMinutes' | 'maxRounds' | 'maxUsd'>) {
    this.deadline = Date.now() + options.maxMinutes * 60_000;
  }

  demandTime(): void {
    const { signal, maxMinutes } = this.options;
    if (signal.aborted) throw new Problem('the run was interrupted, and its clients are ended', `${AGAIN}.`);
    if (Date.now() < this.deadline) return;
    throw new Problem(`the limit of ${plural(maxMinutes, 'minute')} is reached`, `${AGAIN}, or raise --max-minutes.`);
  }

  demandTimeForOutage(until: number): void {
    if (until < this.deadline) return;
    const message = `the API's limit lasts until ${describeTime(until)}, which is past the limit of ${plural(this.options.maxMinutes, 'minute')}`;
    throw new Problem(message, `${AGAIN} after that, or raise --max-minutes to wait for it.`);
  }

  outOfMoney(): Problem {
    return new Problem(`the limit of $${this.options.maxUsd} is spent`, `${AGAIN}, or raise --max-usd.`);
  }

  outOfRounds({ round, failures }: RunRecord): Problem | undefined {
    const { maxRounds } = this.options;
    if (round <= maxRounds) return undefined;
    const message = `the tests still fail after ${plural(maxRounds, 'round')}: ${failures}`;
    return new Problem(message, `${AGAIN}, or raise --max-rounds.`);
  }
}
