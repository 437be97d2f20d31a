// A workplace is a session record and the checkout that it works in, both in place before any client opens.
import { randomBytes } from 'node:crypto';
import { baseBranch, commitOf } from '../../git/base';
import type { Checkout } from '../../git/layout';
import { CLIENTS, type ClientName, DEFAULT_CLIENT } from '../../hosts/table';
import type { Policy, Role } from '../../policy/policy';
import type { Task } from '../../policy/task';
import { liveOwner, sessionOfHost, setOwner, withOwnership } from '../../state/anchors';
import { POLICY_FILE } from '../../state/places';
import { isLive, type Session } from '../../state/session';
import { createSession, readSession, removeSession, updateSession } from '../../state/sessions';
import { removeTask } from '../../state/task-file';
import { isProblem, Problem } from '../../support/problem';
import { birthOf } from '../../support/processes';
import { baseOf, tipOfBase } from '../queue/context';
import { openContext, openQueue } from '../queue/open';
import { behindUpstream } from '../queue/upstream';
import { isDisposable } from '../worktree/disposable';
import { followZone } from '../worktree/for-task';
import { worktreeAt } from '../worktree/places';
import { moveWorktree, prepareWorktree } from '../worktree/prepare';
import { worktreeAtBase } from './base-worktree';
import { discardSlot, type TakenSlot, takeSlot } from './slots';

export interface Workplace {
  session: Session;
  /** The task that its checkout already has. */
  task?: Task;
  /** Takes back what was made, when no client will open after all. */
  abandon(): void | Promise<void>;
}

export interface WorkplaceRequest {
  main: Checkout;
  policy: Policy;
  role: Role;
  host: ClientName;
  /** It is a client of mault run. */
  isUnattended?: boolean;
  say(text: string): void;
}

export async function newWorkplace(request: WorkplaceRequest): Promise<Workplace> {
  const { main, policy, role, host, say, isUnattended: queueOnly = false } = request;
  const session: Session = {
    id: `${role.name}-${randomBytes(4).toString('hex')}`,
    role: role.name,
    source: 'start',
    host: host === DEFAULT_CLIENT ? undefined : host,
    worktree: main.root,
    ...thisProcess(),
    startedAt: new Date().toISOString(),
  };
  if (!role.zone) {
    if (queueOnly) session.worktree = (await worktreeOfRun(request)).root;
    return { session: createSession(main, session), abandon: () => removeSession(main, session.id) };
  }
  // A run says so once, when it begins.
  if (!queueOnly) for (const note of behindUpstream(main.root, policy, { asksRemote: true })) say(note);
  const bases = baseCommits(main, policy);
  const tasks = await openQueue(main, policy).list();
  const occupy = ({ checkout, contents }: TakenSlot) => {
    const inherited = contents.kind === 'task' ? inheritedFrom(contents.previous) : {};
    Object.assign(session, inherited, { worktree: checkout.root });
    createSession(main, session);
    setOwner(checkout, session.id, true);
  };
  const { checkout, contents, isNew } = await takeSlot(main, { policy, role, bases, tasks, queueOnly, say, occupy });
  const previous = contents.kind === 'task' ? contents.previous : undefined;
  const abandon = async () => {
    if (isNew) await discardSlot(checkout);
    else if (previous) setOwner(checkout, previous.id, true);
    removeSession(main, session.id);
  };
  try {
    if (contents.kind === 'nothing') {
      removeTask(checkout);
      await moveWorktree(checkout, bases[0]);
    }
    await prepareWorktree(checkout, { policy, isUntouched: contents.kind === 'nothing', say }).catch((error) => {
      // Half-done work may be what keeps set-up from passing, and only a worker can mend that.
      if (contents.kind !== 'task' || !isProblem(error)) throw error;
      say(error.message);
    });
    if (contents.kind === 'task') followZone(checkout, policy, contents.task);
  } catch (error) {
    await abandon();
    throw error;
  }
  return { session, task: contents.kind === 'task' ? contents.task : undefined, abandon };
}

async function worktreeOfRun(request: WorkplaceRequest): Promise<Checkout> {
  const context = openContext(request.main, request.policy);
  const zones = (await context.store.read()).flatMap(({ zone, claimedAt }) => (claimedAt ? zone : []));
  return worktreeAtBase(request, tipOfBase(context, baseOf(context)), zones);
}

/** Until the client has a pid, the launcher's keeps the workplace taken. */
function thisProcess(): Pick<Session, 'pid' | 'birth'> {
  return { pid: process.pid, birth: birthOf(process.pid) };
}

/** A new worker must not find its predecessor's stray changes forgiven. */
function inheritedFrom(previous: Session | undefined): Partial<Session> {
  const { task, startCommit, foreign, strays, overBudget, settled, stashes } = previous ?? {};
  return { task, startCommit, foreign, strays, overBudget, settled, stashes };
}

export function baseCommits({ root }: Checkout, policy: Policy): [string, ...string[]] {
  const base = baseBranch(root, policy);
  const names = base ? [base, `${policy.queue.remote}/${base}`] : ['HEAD'];
  if (policy.queue.backend === 'github') names.reverse();
  const [first, ...others] = names.flatMap((name) => commitOf(root, name) ?? []);
  if (first) return [first, ...others];
  if (commitOf(root, 'HEAD')) throw new Problem(`there is no base branch ${base}`, `Correct base in ${POLICY_FILE}.`);
  throw new Problem('this repository has no commit, so a worktree cannot be made', 'Make a first commit.');
}

/** The workplace of a conversation that is resumed, holds and all. Undefined when mault does not know it, or it is gone. */
export function formerWorkplace({ main, role, host }: WorkplaceRequest, conversation: string): Workplace | undefined {
  const id = sessionOfHost(main, conversation);
  const former = id === undefined ? undefined : readSession(main, id);
  if (!former) return undefined;
  if (former.role !== role.name) {
    throw new Problem(`that conversation's role is ${former.role}`, `Resume it with mault start ${former.role}.`);
  }
  const itsHost = former.host ?? DEFAULT_CLIENT;
  if (former.source === 'start' && itsHost !== host)
    throw new Problem(`that conversation is one of ${CLIENTS[itsHost].title}`, `Resume it with --host ${itsHost}.`);
  const slot = role.zone || former.worktree !== main.root ? worktreeAt(main, former.worktree) : main;
  if (!slot || isDisposable(slot)) return undefined;
  return withOwnership(slot, () => {
    const rival = isLive(former) ? former : role.zone && liveOwner(slot);
    if (rival) {
      const cure = `End process ${rival.pid} first, or start without resuming.`;
      throw new Problem(`session ${rival.id} is still at work in ${slot.root}`, cure);
    }
    const session = updateSession(main, former.id, (record) => {
      Object.assign(record, thisProcess());
      // Its first hook puts the id back, which proves that hooks fire this time too.
      if (CLIENTS[host].needsProof) record.hostSessions = record.hostSessions?.filter((one) => one !== conversation);
    });
    if (role.zone) setOwner(slot, session.id, true);
    return { session, abandon: () => {} };
  });
}
