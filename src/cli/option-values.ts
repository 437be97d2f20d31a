// Readers for the values of options.
import { InvalidArgumentError } from 'commander';

export function countFrom(least: number): (typed: string) => number {
  return (typed) => {
    if (/^\s*\d{1,15}\s*$/.test(typed) && Number(typed) >= least) return Number(typed);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

export function amount(typed: string): number {
  if (/^\d*\.?\d+$/.test(typed) && Number(typed) > 0) return Number(typed);
  throw new InvalidArgumentError('Give a number above 0, such as 2.5.');
}

export function between(least: number, most: number, isWhole = false): (typed: string) => number {
  return (typed) => {
    const value = typed.trim() === '' ? Number.NaN : Number(typed);
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`);
  };
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
