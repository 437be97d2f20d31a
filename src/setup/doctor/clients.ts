// Each client that this repository uses: its program and trust, and the proof that its hook refuses.
import type { Checkout } from '../../git/layout';
import { registeredIn, registrationOf } from '../../hosts/clients';
import { type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import { type Finding, findingOf } from '../../support/diagnosis';

export function checkClients(checkout: Checkout): Promise<Finding[]> {
  return ofEach(checkout, (name) => registrationOf(name).checkClient(checkout.main));
}

export function checkGuards(checkout: Checkout): Promise<Finding[]> {
  const registered = registeredIn(checkout.main);
  return ofEach(checkout, (name) =>
    registrationOf(name).checkGuard(checkout.main, { isAlone: registered.every((other) => other === name) }),
  );
}

/** One client's fault hides nothing of another's, and what two find alike is said once. */
async function ofEach(checkout: Checkout, check: (name: ClientName) => Finding[] | Promise<Finding[]>) {
  const findings: Finding[] = [];
  for (const name of new Set<ClientName>([DEFAULT_CLIENT, ...registeredIn(checkout.main)])) {
    try {
      findings.push(...(await check(name)));
    } catch (error) {
      findings.push(findingOf(error));
    }
  }
  return findings.filter(({ message }, at) => findings.findIndex((one) => one.message === message) === at);
}
