// What a program that shows the board needs beyond it: the roles, who has finished, and what to start now. No I/O.
import { isSolo, type Policy } from '../../policy/policy';
import type { Receipt } from '../../state/receipts';
import { CHAIN, type ChainFacts, type Position, positionOf } from './chain';

export interface Extras {
  /** Those that can be started, the chain first. */
  roles: { name: string; about: string; inChain: boolean }[];
  /** The position when an agent that has made its receipt counts as gone, though its window is still open. */
  onward: Position;
  /** Oldest first. */
  finished: Pick<Receipt, 'token' | 'status' | 'role' | 'task' | 'session' | 'summary' | 'time'>[];
}

export function extrasOf(facts: ChainFacts, policy: Policy, receipts: readonly Receipt[]): Extras {
  const finished = receipts.filter((receipt) => endsWork(receipt, facts));
  const agents = facts.agents.map((agent) =>
    finished.some(({ session }) => session === agent.session) ? { ...agent, live: false } : agent,
  );
  const roles = policy.roles
    .filter((role) => !isSolo(role))
    .map(({ name, about }) => ({ name, about, inChain: CHAIN.some((step) => step === name) }));
  return {
    roles: roles.sort((a, b) => Number(b.inChain) - Number(a.inChain)),
    onward: positionOf({ ...facts, agents }),
    finished: finished.map(({ token, status, role, task, session, summary, time }) => ({
      token,
      status,
      role,
      task,
      session,
      summary,
      time,
    })),
  };
}

/** A worker of the queue has finished only once it has handed that receipt in. */
function endsWork({ status, task, token }: Receipt, { tasks }: ChainFacts): boolean {
  const queued = tasks.find(({ id }) => id === task);
  return status === 'blocked' || !queued || [queued.submitted?.receipt, queued.merged?.receipt].includes(token);
}
