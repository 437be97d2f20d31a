// The settings that mault start adds to a session: a status line, and leave to run our own commands.
import * as z from 'zod/mini';
import type { Checkout } from '../../git/layout';
import type { Action } from '../../policy/actions';
import { may, type Role } from '../../policy/policy';
import { tryJson } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { readText } from '../../support/files';
import { PACKAGE_ROOT } from '../../support/package';
import { portable } from '../../support/paths';
import { shellQuote } from '../../support/text';
import { settingsFiles } from './settings';

const OPEN_TO_ALL = [
  'receipt',
  'status',
  'log',
  'conversation',
  'explain',
  'env',
  'audit',
  'check',
  'graph',
  'ready',
  'lint',
  'guide',
  'task list',
  'task show',
];
const BY_ACTION: [Action, string[]][] = [
  ['task.add', ['task add', 'task edit']],
  ['task.claim', ['task claim', 'task release']],
  ['task.submit', ['task submit']],
  ['task.merge', ['task merge']],
  ['task.reject', ['task reject']],
];

const list = z.optional(z.array(z.unknown()));
const settingsSchema = z.object({
  statusLine: z.catch(z.optional(z.looseObject({ command: z.string() })), undefined),
  permissions: z.catch(z.optional(z.looseObject({ allow: list, additionalDirectories: list })), undefined),
});

/** `given` are those that the person passed with --settings. The hook still judges every command, flags and all. */
export function sessionSettings(given: object, role: Role, checkout: Pick<Checkout, 'root' | 'main'>): object {
  const { permissions } = settingsSchema.parse(given);
  const commands = [...OPEN_TO_ALL, ...BY_ACTION.flatMap(([action, names]) => (may(role, action) ? names : []))];
  const allow = [...(permissions?.allow ?? []), ...commands.map((command) => `Bash(mault ${command}:*)`)];
  // The agent is never sent to a memory that it may not touch, and a teammate in a pane of its own would have no role.
  const kept = { teammateMode: 'in-process', ...(!may(role, 'client.memory') && { autoMemoryEnabled: false }) };
  // In a run's worktree the plan and the reports are links, and the client asks before it follows one out.
  const isLinked = !role.zone && checkout.root !== checkout.main;
  const shared = isLinked && {
    additionalDirectories: [...(permissions?.additionalDirectories ?? []), `${checkout.main}/.mault`],
  };
  return {
    ...given,
    ...kept,
    permissions: { ...permissions, allow, ...shared },
    statusLine: statusLine(given, checkout),
  };
}

/** Ours replaces the person's own, so it runs that too. */
function statusLine(given: object, { root, main }: Pick<Checkout, 'root' | 'main'>): object {
  const files = [...settingsFiles(root), ...settingsFiles(main).slice(-1)].filter((file) => realDisk.kind(file));
  const layers = [...files.map((file) => tryJson(readText(file) ?? '')), given];
  const theirs = layers.flatMap((layer) => settingsSchema.safeParse(layer).data?.statusLine ?? []).at(-1);
  const words = [portable(process.execPath), portable(`${PACKAGE_ROOT}/bin/mault`), 'status-line'];
  const command = [...words, ...(theirs ? [`--beside=${theirs.command}`] : [])].map(shellQuote).join(' ');
  return { ...theirs, type: 'command', command };
}
