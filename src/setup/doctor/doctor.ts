import { queueFaults } from '../../flow/queue/faults';
import type { Checkout } from '../../git/layout';
import { loadPolicy } from '../../state/policy-file';
import { type Diagnosis, failed, type Result, resultOf } from '../../support/diagnosis';
import { checkCheckouts, soundCheckouts } from './checkouts';
import { checkClients, checkGuards } from './clients';
import { checkFlow } from './flow';
import { checkGitHub } from './github';
import { checkPolicy, checkTypedFiles } from './policy';
import { checkState } from './state';
import { checkGit, checkNode, checkShell } from './tools';
import { checkWalls } from './walls';

/** One repair can bring the next fault to light: a worktree must be linked again before its session can follow it. */
const MOST_ROUNDS = 3;

type Check = () => Result[] | Promise<Result[]>;

export async function diagnose(checkout: Checkout, { fix }: { fix?: boolean }): Promise<Diagnosis[]> {
  const diagnoses: Diagnosis[] = [];
  const run = async (name: string, check: Check): Promise<boolean> => {
    const results = await examine(check, fix);
    diagnoses.push(...results.map((result) => ({ check: name, ...result })));
    return results.every(({ status }) => status !== 'failed');
  };
  await run('node', checkNode);
  const hasGit = await run('git', checkGit);
  await run('shell', checkShell);
  await run('client', () => checkClients(checkout));
  if (hasGit) await run('checkouts', () => checkCheckouts(checkout));
  const hasPolicy = await run('policy', () => checkPolicy(checkout));
  if (hasPolicy) await run('files', () => checkTypedFiles(checkout, soundCheckouts(checkout)));
  await run('state', () => checkState(checkout, soundCheckouts(checkout)));
  if (hasGit && hasPolicy) await run('flow', () => checkFlow(checkout));
  if (hasGit && hasPolicy) await run('sandbox', () => checkWalls(checkout));
  if (hasGit && hasPolicy) await run('queue', () => checkQueue(checkout));
  if (hasGit && hasPolicy) await run('github', () => checkGitHub(checkout));
  if (hasGit) await run('guard', () => checkGuards(checkout));
  return diagnoses;
}

function checkQueue(checkout: Checkout): Result[] {
  return queueFaults(checkout, loadPolicy(checkout, { keep: false })).map(({ what, cure, repair }) =>
    failed(what, cure, repair),
  );
}

async function examine(check: Check, fix = false): Promise<Result[]> {
  const fixed: Result[] = [];
  try {
    for (let round = 0; ; round++) {
      const results = await check();
      const repairable = fix && round < MOST_ROUNDS ? results.filter(({ repair }) => repair) : [];
      if (repairable.length === 0) return [...fixed, ...results];
      for (const { repair, message } of repairable) {
        repair?.();
        fixed.push({ status: 'fixed', message });
      }
    }
  } catch (error) {
    return [...fixed, resultOf(error)];
  }
}
