// Which client takes each role of a run, and with which of the person's arguments.
import type { ClientRequest } from '../../hosts/client';
import { readRunArguments } from '../../hosts/clients';
import { CLIENTS, type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import { type Policy, roleNamed } from '../../policy/policy';
import { Problem } from '../../support/problem';
import { demandReady, type PlannedClient } from '../launch/preflight';
import { RUN_ROLES, type RunRole } from './schedule';
import { titlesOf } from './spend';

export interface HostOptions {
  /** For the roles that name none. */
  host?: ClientName;
  /** After `--`: for that client, or for the only one that the run has. */
  words: readonly string[];
  wordsFor: Partial<Record<ClientName, string[]>>;
  cwd: string;
}

export interface HostRoles {
  host: ClientName;
  request: ClientRequest;
  roles: RunRole[];
}

export function assignHosts(
  policy: Policy,
  { host: usual = DEFAULT_CLIENT, words, wordsFor, cwd }: HostOptions,
): HostRoles[] {
  const hostOf = (role: RunRole) => roleNamed(policy, role).host ?? usual;
  const names = [...new Set(RUN_ROLES.map(hostOf))];
  const addressee = names.length === 1 ? names[0] : usual;
  const idle = [...Object.keys(wordsFor), ...(words.length > 0 ? [addressee] : [])].find(
    (name) => !names.some((one) => one === name),
  );
  if (idle) {
    const cure = `Its clients are ${names.join(' and ')}. Give each its own, as in --host-arg ${names[0]}=--model=NAME.`;
    throw new Problem(`there are arguments for ${idle}, on which no role of this run works`, cure);
  }
  return names.map((host) => ({
    host,
    request: readRunArguments(host, [...(wordsFor[host] ?? []), ...(host === addressee ? words : [])], cwd),
    roles: RUN_ROLES.filter((role) => hostOf(role) === host),
  }));
}

export function hostOfRole(hosts: readonly HostRoles[], role: RunRole): HostRoles {
  return hosts.find(({ roles }) => roles.includes(role)) as HostRoles;
}

/** Throws unless every client can serve, before any has spent anything. Returns what the person should know. */
export async function demandHostsReady(
  hosts: readonly HostRoles[],
  options: Pick<PlannedClient, 'main' | 'policy'> & { maxUsd?: number },
): Promise<string[]> {
  const isUsual = hosts.every(({ host }) => host === DEFAULT_CLIENT);
  const notes = [
    ...(isUsual ? [] : [describeHosts(hosts)]),
    ...(options.maxUsd === undefined ? [] : gapInLimit(hosts)),
  ];
  const say = (text: string) => notes.push(text);
  for (const { host, request, roles: roleNames } of hosts) {
    const roles = roleNames.map((name) => roleNamed(options.policy, name));
    await demandReady({ ...options, host, request, roles, isUnattended: true, say });
  }
  return notes;
}

function describeHosts(hosts: readonly HostRoles[]): string {
  return hosts.map(({ host, roles }) => `${roles.join(', ')} on ${CLIENTS[host].title}`).join('; ');
}

/** Throws where --max-usd could limit nothing at all, and gives a warning where it limits a part. */
function gapInLimit(hosts: readonly HostRoles[]): string[] {
  const uncounted = hosts.filter(({ host }) => !CLIENTS[host].money);
  if (uncounted.length === 0) return [];
  const fact = `${titlesOf(uncounted.map(({ host }) => host))} report${uncounted.length === 1 ? 's' : ''} no money`;
  const others = "Limit it with --max-minutes and --max-rounds, or in the provider's own account.";
  if (uncounted.length === hosts.length) throw new Problem(`--max-usd cannot hold: ${fact}`, `Leave it out. ${others}`);
  return [`--max-usd does not count ${uncounted.flatMap(({ roles }) => roles).join(', ')}: ${fact}.`];
}
