import { delimiter, join } from 'node:path';
import { type Checkout, checkoutAt } from '../../git/layout';
import type { ClientRequest, Opening } from '../../hosts/client';
import { launcherOf } from '../../hosts/clients';
import { findClient } from '../../hosts/version';
import type { Session } from '../../state/session';
import { updateSession } from '../../state/sessions';
import { PACKAGE_ROOT } from '../../support/package';
import { birthOf } from '../../support/processes';
import { worktreeEnvironment } from '../worktree/environment';
import { type ClientProcess, spawnClient } from './client-process';
import { bringMergedWork } from './merged-work';
import { agentFor, firstPrompt, RESUME_PROMPT } from './prompts';
import { prepareForWalls, type Walled, wallsFor } from './walls';
import { formerWorkplace, newWorkplace, type WorkplaceRequest } from './workplace';

export interface Launch extends Omit<WorkplaceRequest, 'isUnattended'> {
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
export async function launch(options: Launch): Promise<ClientProcess & { session: Session }> {
  const { main, policy, role, host, request, unattended, say } = options;
  const client = findClient(host);
  prepareForWalls(options);
  if (role.lineage.includes('tester') && !unattended) await bringMergedWork(main, policy);
  const former = request.resume?.id === undefined ? undefined : formerWorkplace(options, request.resume.id);
  const workplace = former ?? (await newWorkplace({ ...options, isUnattended: unattended !== undefined }));
  const { session } = workplace;
  const { id, worktree } = session;
  let walled: Walled | undefined;
  try {
    walled = wallsFor(options, workplace, environment(main, session));
    const beginning = request.resume ? RESUME_PROMPT : firstPrompt(role, workplace.task);
    const prompt = unattended ? `${beginning}\n\n${unattended.briefing}` : beginning;
    const agent = agentFor(role, worktree);
    const opening = {
      main,
      policy,
      role,
      session,
      agent,
      prompt,
      unattended,
      env: walled.env,
      walls: walled.walls,
      say,
    };
    const { args, env } = await launcherOf(host).open(request, opening);
    const setting = { cwd: worktree, env, output: unattended?.output(session) };
    const started = await spawnClient([...client, ...args], setting, (pid) => {
      options.opening(updateSession(main, id, (record) => Object.assign(record, { pid, birth: birthOf(pid) })));
    });
    return { ...started, session, exitCode: started.exitCode.finally(walled.end) };
  } catch (error) {
    walled?.end();
    await workplace.abandon();
    throw error;
  }
}

function environment(main: Checkout, { id, worktree }: Session): NodeJS.ProcessEnv {
  const env = { ...process.env, ...worktreeEnvironment(checkoutAt(worktree) ?? main) };
  const PATH = [join(PACKAGE_ROOT, 'bin'), env.PATH ?? process.env.PATH].join(delimiter);
  return { ...env, PATH, PWD: worktree, MAULT_SESSION: id, MAULT_ROOT: main.root };
}
