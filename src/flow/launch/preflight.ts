// What is settled about a client before any workplace is made for it.
import type { Checkout } from '../../git/layout';
import type { ClientRequest } from '../../hosts/client';
import { launcherOf } from '../../hosts/clients';
import { CLIENTS, type ClientName } from '../../hosts/table';
import { demandRecentClient, findClient } from '../../hosts/version';
import type { Policy, Role } from '../../policy/policy';
import { withoutWalls } from '../../walls/available';
import { worktreePath } from '../worktree/places';

export interface PlannedClient {
  main: Checkout;
  policy: Policy;
  host: ClientName;
  request: ClientRequest;
  /** The roles that it is to play. */
  roles: readonly Role[];
  isUnattended: boolean;
  say(text: string): void;
}

/** Throws where the client cannot serve as the policy demands, and says what it will go without. */
export async function demandReady({
  main,
  policy,
  host,
  request,
  roles,
  isUnattended,
  say,
}: PlannedClient): Promise<void> {
  const { title, resident } = CLIENTS[host];
  findClient(host);
  await demandRecentClient(host, main.root, say);
  if (roles.some(({ unrestricted }) => !unrestricted)) demandWalls(policy, host, say);
  const worktrees = isUnattended ? [firstSlot(main, policy)] : [];
  await launcherOf(host).foresee?.(request, { main, worktrees, isUnattended, say });
  if (policy.resident && !resident) say(`${title} cannot use the resident guard, so each hook starts a process.`);
}

export function demandWalls(policy: Policy, host: ClientName, say: (text: string) => void): void {
  const { title, walls } = CLIENTS[host];
  if (!walls) withoutWalls(policy, `${title} gives no way to put them round its commands`, say);
}

/** Stands for all worktrees: the others lie beside it. */
export function firstSlot(main: Checkout, policy: Policy): string {
  return worktreePath(main, policy, 'a');
}
