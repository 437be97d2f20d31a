// Who has which task is one file in one git ref on the remote. Moving a ref is the only step that GitHub makes atomic,
// and with every claim in the same ref, two clones cannot take two tasks whose zones overlap either.
import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { isAncestor } from '../../../git/history';
import { MAULT_IDENTITY } from '../../../git/identity';
import { fetchTip, swapRemoteRef } from '../../../git/remote';
import { git, tryGit } from '../../../git/run';
import { type QueuedTask, recordSchema } from '../../../state/queue/record';
import { parseStored, storedText } from '../../../state/stored';
import { isProblem, Problem } from '../../../support/problem';
import type { GitHub } from './api';

export const LEDGER_REF = 'refs/mault/queue';
const FILE = 'queue.json';
const ledgerSchema = z.object({ tasks: z.array(recordSchema) });
export const refSchema = z.object({ object: z.object({ sha: z.string() }) });
export const treeSchema = z.object({ tree: z.array(z.object({ path: z.string(), sha: z.string() })) });
export const blobSchema = z.object({ content: z.string() });

export interface Ledger {
  /** Undefined before the first task. */
  commit: string | undefined;
  tasks: QueuedTask[];
}

export function readLedger(root: string, remote: string): Ledger {
  const commit = fetchTip(root, remote, LEDGER_REF, LEDGER_REF);
  if (!commit) return { commit, tasks: [] };
  try {
    const text = git(root, ['cat-file', 'blob', `${commit}:${FILE}`]);
    return { commit, tasks: parseStored(text, `${FILE} in ${LEDGER_REF} on ${remote}`, ledgerSchema).tasks };
  } catch (error) {
    if (!isProblem(error) || !error.message.includes('damaged')) throw error;
    const cure = `A person can go back a step: git push --force ${remote} ${commit}^:${LEDGER_REF}`;
    throw new Problem(error.message, cure);
  }
}

/** For a checkout that git cannot fetch into. Not by the contents API, which stops at a megabyte. */
export async function readLedgerByApi(github: GitHub): Promise<QueuedTask[]> {
  const ref = await github.find('GET', LEDGER_REF.replace('refs', 'git/ref'), refSchema);
  const tree = ref && (await github.call('GET', `git/trees/${ref.object.sha}`, treeSchema)).tree;
  const sha = tree?.find(({ path }) => path === FILE)?.sha;
  if (!sha) return [];
  const { content } = await github.call('GET', `git/blobs/${sha}`, blobSchema);
  return parseStored(Buffer.from(content, 'base64').toString(), `${FILE} in ${LEDGER_REF}`, ledgerSchema).tasks;
}

export type Written = { outcome: 'written' | 'overtaken' } | { outcome: 'refused'; complaint: string };

/** Compare-and-swap, then verify: what counts is what the remote has afterwards, not what the push said. */
export function writeLedger(root: string, remote: string, { commit: from, tasks }: Ledger, subject: string): Written {
  const stored = tasks.map((task) => ({
    ...task,
    body: task.state === 'done' ? undefined : task.body,
    fault: undefined,
    ignoredEdit: undefined,
  }));
  const blob = git(root, ['hash-object', '-w', '--stdin'], { input: storedText({ tasks: stored }) });
  const tree = git(root, ['mktree'], { input: `100644 blob ${blob}\t${FILE}\n` });
  // The random line keeps two clones from ever making the same commit, and both taking it for their own.
  const options = { input: `${subject}\n\n${randomUUID()}\n`, env: MAULT_IDENTITY };
  const to = git(root, ['commit-tree', ...(from ? ['-p', from] : []), tree], options);
  const complaint = swapRemoteRef(root, remote, { ref: LEDGER_REF, from, to });
  if (complaint === undefined) tryGit(root, ['update-ref', LEDGER_REF, to]);
  const tip = fetchTip(root, remote, LEDGER_REF, LEDGER_REF);
  if (tip && (tip === to || isAncestor(root, to, tip))) return { outcome: 'written' };
  return tip === from
    ? { outcome: 'refused', complaint: complaint ?? 'the ref did not move' }
    : { outcome: 'overtaken' };
}
