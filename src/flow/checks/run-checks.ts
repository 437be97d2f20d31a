// Runs a project's checks so that their verdict is about the code in this checkout, and nothing else.

import type { Checkout } from '../../git/layout';
import { otherRoots } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import type { CheckResult } from '../../state/receipts';
import { type Variables, worktreeEnvironment } from '../worktree/environment';
import { relinkPackages } from '../worktree/linked-packages';
import { demandOwnPython } from '../worktree/python';
import { runConfined } from './command';
import { alone, besideOthers } from './concurrent';
import { scriptsOf } from './pipes';

export interface CheckRun extends CheckResult {
  /** The end of what it printed. */
  output: string;
}

interface CheckSetting {
  policy: Policy;
  env?: Variables;
}

/** What an agent's own test run or dev server can cause, which takes no turn with ours. */
const PORT_IS_TAKEN = /EADDRINUSE|address already in use|port \d+ is (already )?in use/i;

/** Runs every command, whether or not an earlier one fails. One that may have failed by a clash runs again, alone. */
export async function runChecks(
  checkout: Checkout,
  commands: readonly string[],
  setting: CheckSetting,
): Promise<CheckRun[]> {
  if (commands.length === 0) return [];
  const env = { ...worktreeEnvironment(checkout), ...setting.env };
  relinkPackages(checkout);
  for (const command of commands)
    demandOwnPython(command, checkout.root, otherRoots(checkout), { ...process.env, ...env });
  const run = (command: string) => runCheck(command, checkout, { ...setting, env });
  const runs: CheckRun[] = [];
  for (const command of commands) {
    const { result, wasConcurrent } = await besideOthers(checkout, () => run(command));
    const mayHaveClashed = result.exitCode !== 0 && (wasConcurrent || PORT_IS_TAKEN.test(result.output));
    runs.push(mayHaveClashed ? await alone(checkout, () => run(command)) : result);
  }
  return runs;
}

async function runCheck(command: string, checkout: Checkout, { policy, env: shared }: CheckSetting): Promise<CheckRun> {
  const startedAt = Date.now();
  let result = { exitCode: 0 as number | null, output: '' };
  for (const { text, env } of scriptsOf(command, checkout.root)) {
    const setting = { timeoutSeconds: policy.checkTimeout, env: { ...shared, ...env } };
    if (result.exitCode === 0) result = await runConfined(text, checkout, policy, setting);
  }
  return { command, ...result, durationMs: Date.now() - startedAt };
}

/** Why a check did not pass, with its output; undefined when it did. */
export function failureOf({ command, exitCode, durationMs, output }: CheckRun): string | undefined {
  if (exitCode === 0) return undefined;
  const outcome =
    exitCode === null
      ? `hung, and was ended after ${Math.round(durationMs / 1000)} s`
      : `failed with exit code ${exitCode}`;
  return `the check "${command}" ${outcome}\n${output}`.trimEnd();
}
