import { type Checkout, findCheckout, mainCheckoutOf } from '../git/layout';
import { Problem } from '../support/problem';

export function checkoutHere(): Checkout {
  const checkout = findCheckout(process.cwd());
  // The folder of a bare repository is no working tree, and stands for the main one.
  if (checkout) return checkout.gitDir === checkout.commonDir ? mainCheckoutOf(checkout) : checkout;
  throw new Problem(`${process.cwd()} is not in a git repository`, 'Change to your project, or run git init first.');
}
