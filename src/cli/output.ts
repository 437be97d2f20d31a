import { type Checkout, findCheckout, mainCheckoutOf } from '../git/layout';
import { Problem } from '../support/problem';

export const EXIT = { failure: 1, refused: 2, nothingToClaim: 3 } as const;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** For notices and progress, so that stdout stays what a program expects. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function checkoutHere(): Checkout {
  const checkout = findCheckout(process.cwd());
  // The folder of a bare repository is no working tree, and stands for the main one.
  if (checkout) return checkout.gitDir === checkout.commonDir ? mainCheckoutOf(checkout) : checkout;
  throw new Problem(`${process.cwd()} is not in a git repository`, 'Change to your project, or run git init first.');
}
