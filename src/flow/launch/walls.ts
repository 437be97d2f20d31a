// Which walls a session gets, and their life from before its client opens until that has ended.
import { type Checkout, checkoutAt } from '../../git/layout';
import type { ClientRequest, Opening } from '../../hosts/client';
import { launcherOf } from '../../hosts/clients';
import { CLIENTS, type ClientName } from '../../hosts/table';
import type { Policy, Role } from '../../policy/policy';
import { findBubblewrap, withoutWalls } from '../../walls/available';
import { OUTSIDE, serveCommands } from '../../walls/door/serve';
import { putUpWalls, takeDown, takeDownLeftovers } from '../../walls/opening';
import type { Workplace } from './workplace';

interface WallsRequest {
  main: Checkout;
  policy: Policy;
  role: Role;
  host: ClientName;
  request: ClientRequest;
  say(text: string): void;
}

export interface Walled {
  env: NodeJS.ProcessEnv;
  walls?: Opening['walls'];
  end(): void;
}

/** Before anything is made for the session. Throws if the policy requires walls that this machine cannot have. */
export function prepareForWalls({ main, policy, role, host, say }: WallsRequest): void {
  const found = policy.sandbox && !role.unrestricted && CLIENTS[host].walls && findBubblewrap(main);
  if (typeof found === 'object') withoutWalls(policy, found, say);
  takeDownLeftovers(main);
}

export function wallsFor(options: WallsRequest, { session, task }: Workplace, inherited: NodeJS.ProcessEnv): Walled {
  const { main, policy, role, host, request, say } = options;
  const { MAULT_WALLS: _walls, MAULT_DOOR: _door, ...env } = inherited;
  const none = { env, end: () => {} };
  const client = launcherOf(host).needsOfWalls?.(request, { root: session.worktree, main: main.root });
  if (!client || role.unrestricted) return none;
  if ('why' in client) {
    withoutWalls(policy, client, say);
    return none;
  }
  const isClients = client.placeholders !== undefined;
  const bubblewrap = isClients ? '' : policy.sandbox && findBubblewrap(main);
  if (typeof bubblewrap !== 'string') return none;
  if (isClients && policy.sandbox) {
    const { title } = CLIENTS[host];
    say(
      `${title}'s own sandbox is on, and ours cannot stand inside it. Commands run in that one, which leaves other branches open; checks keep our walls. For ours, switch that one off.`,
    );
  }
  const checkout = checkoutAt(session.worktree) ?? main;
  const { walls, variables } = putUpWalls({
    session: session.id,
    checkout,
    policy,
    role,
    task,
    bubblewrap,
    client,
    env,
  });
  const walled = { ...env, ...variables };
  const closeDoor = isClients ? () => {} : serveCommands(walled, 'launcher');
  return {
    env: walled,
    walls: { folder: walls.folder, isClients, commands: OUTSIDE },
    end() {
      closeDoor();
      takeDown(walls);
    },
  };
}
