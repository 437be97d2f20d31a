// Which client plays each role of a run, and with which of the person's arguments.
import type { ClientRequest } from '../../hosts/client';
import { readRunArguments } from '../../hosts/clients';
import { CLIENTS, type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import { type Policy, roleNamed } from '../../policy/policy';
import { Problem } from '../../support/problem';
import { demandReady, type PlannedClient } from '../launch/preflight';
import { RUN_ROLES, type RunRole } from './schedule';
import { titlesOf } from './spend';

export interface Casting {
  /** For the roles that name none. */
  host?: ClientName;
  /** After `--`: for that client, or for the only one that the run has. */
  words: readonly string[];
  wordsFor: Partial<Record<ClientName, string[]>>;
  cwd: string;
}

export interface Part {
  host: ClientName;
  request: ClientRequest;
  roles: RunRole[];
}

export function castOf(policy: Policy, { host: usual = DEFAULT_CLIENT, words, wordsFor, cwd }: Casting): Part[] {
  const hostOf = (role: RunRole) => roleNamed(policy, role).host ?? usual;
  const hosts = [...new Set(RUN_ROLES.map(hostOf))];
  const addressee = hosts.length === 1 ? hosts[0] : usual;
  const idle = [...Object.keys(wordsFor), ...(words.length > 0 ? [addressee] : [])].find(
    (name) => !hosts.some((one) => one === name),
  );
  if (idle) {
    const cure = `Its clients are ${hosts.join(' and ')}. Give each its own, as in --host-arg ${hosts[0]}=--model=NAME.`;
    throw new Problem(`there are arguments for ${idle}, on which no role of this run works`, cure);
  }
  return hosts.map((host) => ({
    host,
    request: readRunArguments(host, [...(wordsFor[host] ?? []), ...(host === addressee ? words : [])], cwd),
    roles: RUN_ROLES.filter((role) => hostOf(role) === host),
  }));
}

export function partOf(cast: readonly Part[], role: RunRole): Part {
  return cast.find(({ roles }) => roles.includes(role)) as Part;
}

/** Throws unless every client can serve, before any has spent anything. Returns what the person should know. */
export async function demandCast(
  cast: readonly Part[],
  order: Pick<PlannedClient, 'main' | 'policy'> & { maxUsd?: number },
): Promise<string[]> {
  const isUsual = cast.every(({ host }) => host === DEFAULT_CLIENT);
  const notes = [...(isUsual ? [] : [describeCast(cast)]), ...(order.maxUsd === undefined ? [] : gapInLimit(cast))];
  const say = (text: string) => notes.push(text);
  for (const { host, request, roles: names } of cast) {
    const roles = names.map((name) => roleNamed(order.policy, name));
    await demandReady({ ...order, host, request, roles, isUnattended: true, say });
  }
  return notes;
}

function describeCast(cast: readonly Part[]): string {
  return cast.map(({ host, roles }) => `${roles.join(', ')} on ${CLIENTS[host].title}`).join('; ');
}

/** Throws where --max-usd could limit nothing at all, and gives a warning where it limits a part. */
function gapInLimit(cast: readonly Part[]): string[] {
  const priceless = cast.filter(({ host }) => !CLIENTS[host].money);
  if (priceless.length === 0) return [];
  const fact = `${titlesOf(priceless.map(({ host }) => host))} report${priceless.length === 1 ? 's' : ''} no money`;
  const others = "Limit it with --max-minutes and --max-rounds, or in the provider's own account.";
  if (priceless.length === cast.length) throw new Problem(`--max-usd cannot hold: ${fact}`, `Leave it out. ${others}`);
  return [`--max-usd does not count ${priceless.flatMap(({ roles }) => roles).join(', ')}: ${fact}.`];
}
