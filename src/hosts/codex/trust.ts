// Whether Codex will run our hooks. Only Codex knows what a person has reviewed, so it is asked, and nothing is granted.
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { loadExeca } from '../../support/execa';
import { Problem } from '../../support/problem';
import type { HookFile } from '../registration/hook-file';
import { HOOK_TIMEOUT_S, hookLine, isOurLine } from '../registration/hook-line';
import { findClient } from '../version';
import { CODEX_EVENTS } from './events';

export const CODEX_HOOKS: HookFile = {
  client: 'codex',
  path: '.codex/hooks.json',
  events: Object.keys(CODEX_EVENTS),
  handler: () => ({ type: 'command', command: hookLine('codex'), timeout: HOOK_TIMEOUT_S }),
  lineKey: 'command',
  isGrouped: true,
};

export type Trust =
  | { state: 'trusted' }
  /** `absent`: Codex loads none of our hooks. `unknown`: it could not be asked. */
  | { state: 'absent' | 'unreviewed' | 'disabled' | 'unknown'; problem: Problem };

const PATIENCE_MS = 20_000;
const UNTRUSTED_PROJECT = /until the project is trusted|marked as untrusted/;

const hookSchema = z.object({
  eventName: z.string(),
  command: z.nullish(z.string()),
  enabled: z.boolean(),
  trustStatus: z.string(),
});
const listSchema = z.object({ result: z.object({ data: z.array(z.object({ hooks: z.array(hookSchema) })) }) });

/** `overrides` are the arguments that change its configuration for one session. */
export async function trustIn(root: string, overrides: readonly string[] = []): Promise<Trust> {
  const { answer, before } = await listHooks(root, overrides);
  const listed = listSchema.safeParse(answer).data?.result.data[0]?.hooks;
  const fault = (state: Exclude<Trust['state'], 'trusted'>, fact: string, cure: string) => ({
    state,
    problem: new Problem(fact, cure),
  });
  const open = `Open codex in ${root}`;
  if (!listed)
    return fault('unknown', "Codex did not say whether it trusts mault's hooks", `${open}, and look at /hooks.`);
  const ours = listed.filter(({ command }) => isOurLine('codex', command ?? ''));
  if (ours.length === 0 && UNTRUSTED_PROJECT.test(before)) {
    const cure = `${open} and trust the project. Then review mault's hooks with /hooks.`;
    return fault('absent', `Codex does not trust the project ${root}, so it skips mault's hooks`, cure);
  }
  if (ours.length === 0)
    return fault(
      'absent',
      `Codex loads none of mault's hooks`,
      `Switch hooks on: codex features enable hooks. If they are on, ${CODEX_HOOKS.path} may need mault init --host codex.`,
    );
  const events = (hooks: typeof ours) => hooks.map(({ eventName }) => eventName).join(', ');
  const off = ours.filter(({ enabled }) => !enabled);
  if (off.length > 0)
    return fault(
      'disabled',
      `Codex has mault's hooks switched off for ${events(off)}`,
      `${open}, and switch them on with /hooks.`,
    );
  const fresh = ours.filter(({ trustStatus }) => !['trusted', 'managed'].includes(trustStatus));
  if (fresh.length === 0) return { state: 'trusted' };
  const which = fresh.length < ours.length ? ` for ${events(fresh)}` : '';
  return fault(
    'unreviewed',
    `Codex skips mault's hooks${which} until you have reviewed them`,
    `${open}, and trust them with /hooks.`,
  );
}

/** By its app server, which opens no conversation. `before` is all that it said first. */
async function listHooks(cwd: string, overrides: readonly string[]): Promise<{ answer?: unknown; before: string }> {
  const [program, ...first] = findClient('codex');
  const execa = await loadExeca();
  const server = execa(program, [...first, ...overrides, 'app-server'], { cwd, reject: false, timeout: PATIENCE_MS });
  const requests = [
    { id: 1, method: 'initialize', params: { clientInfo: { name: 'mault', version: '1' } } },
    { method: 'initialized' },
    { id: 2, method: 'hooks/list', params: { cwds: [cwd] } },
  ];
  // It answers nothing once its input has ended.
  server.stdin.on('error', () => {}).write(requests.map((request) => `${JSON.stringify(request)}\n`).join(''));
  let [answer, before]: [unknown, string] = [undefined, ''];
  try {
    for await (const line of server) {
      const { data } = z.looseObject({ id: z.literal(2) }).safeParse(tryJson(line));
      if (!data) before += line;
      else server.stdin.end();
      answer ??= data;
    }
  } catch {
    // An older Codex has no such server, and one that hangs is ended.
  }
  return { answer, before };
}
