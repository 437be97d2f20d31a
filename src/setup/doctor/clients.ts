// Each client that this repository uses: its program and trust, and the proof that its hook refuses.
import { demandWalls, firstSlot } from '../../flow/launch/preflight';
import type { Checkout } from '../../git/layout';
import { registeredIn, registrationOf } from '../../hosts/clients';
import { CLIENTS, type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import type { Policy } from '../../policy/policy';
import { loadPolicy } from '../../state/policy-file';
import { orFailure, type Result, resultOf } from '../../support/diagnosis';

export function checkClients(checkout: Checkout): Promise<Result[]> {
  const policy = soundPolicy(checkout);
  const worktrees = policy ? [firstSlot(checkout, policy)] : [];
  return ofEach(checkout, async (name) => [
    ...(await registrationOf(name).checkClient(checkout.main, worktrees)),
    ...(policy && CLIENTS[name].launched ? checkWalls(policy, name) : []),
  ]);
}

/** Only a warning: the hooks hold all the same in a session that a person opens. */
function checkWalls(policy: Policy, name: ClientName): Result[] {
  const results = orFailure(() => {
    demandWalls(policy, name, () => {});
    return [];
  });
  return results.map((result) => ({ ...result, status: 'warning' }));
}

export function checkGuards(checkout: Checkout): Promise<Result[]> {
  const registered = registeredIn(checkout.main);
  return ofEach(checkout, (name) =>
    registrationOf(name).checkGuard(checkout.main, { isAlone: registered.every((other) => other === name) }),
  );
}

/** One client's fault hides nothing of another's, and what two find alike is said once. */
async function ofEach(checkout: Checkout, check: (name: ClientName) => Result[] | Promise<Result[]>) {
  const results: Result[] = [];
  const named = soundPolicy(checkout)?.roles.flatMap(({ host }) => host ?? []) ?? [];
  for (const name of new Set<ClientName>([DEFAULT_CLIENT, ...registeredIn(checkout.main), ...named])) {
    try {
      results.push(...(await check(name)));
    } catch (error) {
      results.push(resultOf(error));
    }
  }
  return [...new Map(results.map((result) => [`${result.message}\n${result.cure}`, result])).values()];
}

/** What is wrong with a broken one is another check's to say. */
function soundPolicy(checkout: Checkout): Policy | undefined {
  try {
    return loadPolicy(checkout, { keep: false });
  } catch {
    return undefined;
  }
}
