import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type * as Definitions from '../../bundles/definitions';
import { type Checkout, checkoutAt } from '../../git/layout';
import { CLIENT, type ClientRequest, clientArguments, type Opening } from '../../hosts/claude/launch';
import { sessionSettings } from '../../hosts/claude/session-settings';
import { rootToLaunch } from '../../hosts/kept-copy';
import type { Role } from '../../policy/policy';
import type { Session } from '../../state/session';
import { updateSession } from '../../state/sessions';
import { loadBundle, PACKAGE_ROOT } from '../../support/package';
import { birthOf } from '../../support/processes';
import { worktreeEnvironment } from '../worktree/environment';
import { type ClientProcess, findClient, spawnClient } from './client-process';
import { bringMergedWork } from './merged-work';
import { firstPrompt, RESUME_PROMPT } from './prompts';
import { formerSeat, newSeat, type SeatRequest } from './seat';

export interface Launch extends Omit<SeatRequest, 'isUnattended'> {
  request: ClientRequest;
  unattended?: NonNullable<Opening['unattended']> & {
    /** Follows the role's first prompt. */
    briefing: string;
    /** Opens the files for the client's stdout and stderr. */
    output(session: Session): [number, number];
  };
  /** Runs once the record has the client's pid, before the client does. */
  opening(session: Session): void;
}

/** Opens the client in a role. If that fails, no record and no new slot is left behind. */
export async function launch(order: Launch): Promise<ClientProcess> {
  const { main, policy, role, request, unattended } = order;
  const client = findClient();
  if (role.lineage.includes('tester') && !unattended) await bringMergedWork(main, policy);
  const former = request.resume?.id === undefined ? undefined : formerSeat(order, request.resume.id);
  const seat = former ?? (await newSeat({ ...order, isUnattended: unattended !== undefined }));
  const { id, worktree } = seat.session;
  try {
    const beginning = request.resume ? RESUME_PROMPT : firstPrompt(role, seat.task);
    const prompt = unattended ? `${beginning}\n\n${unattended.briefing}` : beginning;
    const settings = sessionSettings(request.settings, role, { root: worktree, main: main.root });
    const args = clientArguments(
      { ...request, settings },
      {
        agent: agentFor(role, worktree),
        prompt,
        pluginRoot: rootToLaunch(),
        unattended,
      },
    );
    const setting = { cwd: worktree, env: environment(main, seat.session), output: unattended?.output(seat.session) };
    return await spawnClient([...client, ...args], setting, (pid) => {
      order.opening(updateSession(main, id, (record) => Object.assign(record, { pid, birth: birthOf(pid) })));
    });
  } catch (error) {
    await seat.abandon();
    throw error;
  }
}

/** Our own agent for a shipped role; for a team's role, the first that it names outright, if a file defines that. */
function agentFor(role: Role, worktree: string): string | undefined {
  const { declaredTools } = loadBundle<typeof Definitions>('definitions');
  const where = { projects: [worktree], home: homedir(), pluginRoots: [PACKAGE_ROOT] };
  const names = [`mault:${role.name}`, ...role.agents.filter((name) => !name.includes('*')).slice(0, 1)];
  return names.find((name) => declaredTools('agent', name, where));
}

function environment(main: Checkout, { id, worktree }: Session): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !CLIENT.unsetEnv.includes(name));
  const env = { ...Object.fromEntries(kept), ...worktreeEnvironment(checkoutAt(worktree) ?? main) };
  const PATH = [join(PACKAGE_ROOT, 'bin'), env.PATH ?? process.env.PATH].join(delimiter);
  return { ...env, PATH, PWD: worktree, MAULT_SESSION: id, MAULT_ROOT: main.root };
}
