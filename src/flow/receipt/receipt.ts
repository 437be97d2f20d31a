// "Done" means that the checks passed on exactly this code, inside its zone and budget. Only this makes a receipt.

import type { Usage } from '../../git/diff';
import { operationUnderWay, waysToEnd } from '../../git/layout';
import { snapshot } from '../../git/snapshot';
import { type Actor, checksFor, isUnrestricted, logFor, remember } from '../../guard/actor';
import { gateReceipt } from '../../guard/gates';
import { pathsOfTask, permitter } from '../../guard/rights';
import { assignBlame, holdFor } from '../../guard/watch/blame';
import { strayRefusal } from '../../guard/watch/strays';
import { Survey } from '../../guard/watch/survey';
import { countUsage } from '../../guard/watch/tally';
import { tamperRefusal } from '../../guard/watch/tamper';
import { settle } from '../../guard/watch/unreported';
import { isOver, pastBudget } from '../../rules/budget';
import { blockedReceipt, formatRefusal, formatWarning, type Refusal } from '../../rules/refusal';
import { writesCode } from '../../rules/scope';
import { without } from '../../state/leftovers';
import { type Receipt, writeReceipt } from '../../state/receipts';
import { isTheirs } from '../../state/session';
import { errorCode, isProblem, messageOf, Problem } from '../../support/problem';
import { maskSecrets } from '../../support/secrets';
import { listSome } from '../../support/text';
import { settleRewrites } from '../checks/rewrites';
import { type CheckRun, failureOf, runChecks } from '../checks/run-checks';
import { measure } from '../merge/limits';
import { isSetupStale } from '../worktree/prepare';
import { isBuiltOnlyBySetup } from '../worktree/setup-inputs';
import { runPostMergeChecks } from './post-merge';

export interface Issued {
  receipt: Receipt;
  warnings: string[];
}

interface Proof {
  commit?: string;
  fingerprint?: string;
  /** The working tree as the receipt leaves it. */
  tree?: string;
  usage?: Usage;
  checks: CheckRun[];
  postMergeChecks: (CheckRun & { commit: string })[];
}

/** Throws a Problem with the reason unless the work holds. */
export async function issueDone(actor: Actor, summary: string): Promise<Issued> {
  const { checkout, policy, task, session } = actor;
  const barred = session.tampered?.length ? tamperRefusal(session) : actor.misplaced;
  if (barred) throw declined(actor, barred);
  const operation = operationUnderWay(checkout);
  if (operation) {
    const instead = waysToEnd(operation);
    throw declined(actor, {
      rule: 'receipt.unfinished',
      fact: `the checkout is in the middle of a ${operation}.`,
      instead,
    });
  }
  const survey = new Survey(actor);
  const { usage, warnings } = inspect(actor, survey);
  const fingerprint = fingerprintOf(actor, survey);
  const checks = await runChecks(checkout, checksFor(actor), { policy });
  const rewrites = checks.length > 0 ? settleRewrites(actor, survey) : { work: [], warnings: [], tree: survey.tree };
  demandPassed(actor, checks);
  if (rewrites.work.length > 0) {
    const fact = `${listSome(rewrites.work, 10)} changed while the checks ran, so they did not pass on the code as it is now.`;
    const instead = `keep that change${task?.branch ? ', commit it' : ''}, and make the receipt again.`;
    throw declined(actor, { rule: 'receipt.changed', fact, instead });
  }
  const postMergeChecks = await runPostMergeChecks(actor);
  demandPassed(actor, postMergeChecks);
  const proof = { commit: survey.status.head, fingerprint, tree: rewrites.tree, usage, checks, postMergeChecks };
  const all = [...warnings, ...rewrites.warnings, ...warningsOfOldBuild(actor)];
  return { receipt: record(actor, 'done', summary, proof), warnings: all };
}

/** Set-up is not run again here: it can take minutes, and the agent may have built since. The merge does run it. */
function warningsOfOldBuild(actor: Actor): string[] {
  const { checkout, policy } = actor;
  const [{ setup }, checks] = [policy.worktrees, checksFor(actor)];
  if (!setup || checks.length === 0 || !isSetupStale(checkout, policy)) return [];
  if (!isBuiltOnlyBySetup(checkout.root, setup, checks)) return [];
  return [
    `Set-up (${setup}) built this worktree before your change, and no check builds. If the checks test what is built and you have not built since, build and make the receipt again.`,
  ];
}

/** Always possible: what cannot be measured is left out, and said. */
export async function issueBlocked(actor: Actor, summary: string): Promise<Issued> {
  const proof: Proof = { checks: [], postMergeChecks: [] };
  const warnings: string[] = [];
  try {
    const survey = new Survey(actor);
    proof.usage = countUsage(actor, survey);
    Object.assign(proof, { commit: survey.status.head, fingerprint: fingerprintOf(actor, survey), tree: survey.tree });
    proof.postMergeChecks = await runPostMergeChecks(actor);
  } catch (error) {
    if (!isProblem(error) && !errorCode(error)) throw error;
    warnings.push(`The receipt is incomplete: ${messageOf(error)}`);
  }
  return { receipt: record(actor, 'blocked', summary, proof), warnings };
}

function inspect(actor: Actor, survey: Survey): { usage: Usage; warnings: string[] } {
  if (isUnrestricted(actor)) return { usage: countUsage(actor, survey), warnings: [] };
  const { task, role, checkout, policy } = actor;
  if (actor.session.strays) assignBlame(actor, survey);
  const isPermitted = permitter(actor, survey);
  const changed = [...survey.since(undefined).keys()];
  // Whatever no hook has seen to be someone else's is part of this work.
  const unexplained = changed.filter((path) => !isPermitted(path) && !isTheirs(actor.session, path));
  // The merge asks only what the commits change, not who made them.
  const unmergeable =
    task && survey.hasOwnBranch
      ? measure(checkout.root, policy, { ...task, role: role.name }, survey.reference, 'HEAD').strays
      : [];
  // Held, so that the hook lets the undo through.
  holdFor(actor, [...unexplained, ...unmergeable.map(({ path }) => path)]);
  if (actor.session.strays) throw declined(actor, strayRefusal(actor, survey));
  const usage = countUsage(actor, survey);
  if (task?.budget && isOver(usage, task.budget)) throw declined(actor, pastBudget(usage, task));
  const findings = writesCode(role)
    ? gateReceipt(actor, survey.status.head && survey.reference, changed.filter(isPermitted))
    : [];
  const [first, ...more] = findings.filter(({ mode }) => mode === 'block');
  if (first)
    throw declined(actor, {
      ...first,
      commands: more.map(formatWarning).map((line) => line.replace(/^WARNING/, 'Also')),
    });
  return { usage, warnings: findings.map(formatWarning) };
}

function demandPassed(actor: Actor, runs: readonly CheckRun[]): void {
  const failures = runs.flatMap((run) => failureOf(run) ?? []);
  if (failures.length === 0) return;
  const facts = failures.map((failure) => failure.split('\n', 1)[0]).join('; ');
  logFor(actor, { kind: 'refusal', rule: 'receipt.checks', message: facts });
  const { checkout, policy } = actor;
  const stale = isSetupStale(checkout, policy)
    ? `The packages here may be out of date; they are installed by: ${policy.worktrees.setup}\n`
    : '';
  const cure = `${stale}Mend what fails and make the receipt again. If that is not yours to mend: ${blockedReceipt(facts)}`;
  throw new Problem(`no receipt: ${failures.join('\n\n')}`, cure);
}

function declined(actor: Actor, refusal: Refusal): Problem {
  logFor(actor, { kind: 'refusal', rule: refusal.rule, message: `no receipt: ${refusal.fact}` });
  const [fact, ...rest] = formatRefusal(refusal).split('\n');
  return new Problem(`no receipt.\n${fact}`, rest.join('\n'));
}

function record(
  actor: Actor,
  status: Receipt['status'],
  typed: string,
  { commit: head, fingerprint, tree, usage, checks, postMergeChecks }: Proof,
): Receipt {
  const { task, role, session, checkout } = actor;
  const [time, commit, summary] = [new Date(), head ?? null, maskSecrets(typed)];
  const id = task?.id ?? (session.task || null);
  const all = [...checks, ...postMergeChecks];
  const score = `${all.filter(({ exitCode }) => exitCode === 0).length}/${all.length}`;
  const name = (id ?? role.name).replace(/[^\w.-]+/g, '_');
  const token = `MAULT-TASK-${name}-${(commit ?? '0000000').slice(0, 7)}-${score}-${Math.floor(time.getTime() / 1000)}`;
  const receipt = writeReceipt(checkout, {
    version: 1,
    status,
    task: id,
    role: role.name,
    session: session.id,
    commit,
    fingerprint: fingerprint ?? null,
    files: usage?.files ?? 0,
    lines: usage?.loc ?? 0,
    checks,
    postMergeChecks,
    summary,
    time: time.toISOString(),
    token,
  });
  logFor(actor, { kind: 'receipt', rule: `receipt.${status}`, message: `${token} ${status}: ${summary}` });
  try {
    remember(actor, (current) => {
      settle(current, tree);
      Object.assign(current, { merges: undefined, chime: { status, summary } });
    });
  } catch (error) {
    if (status === 'done' || !isProblem(error)) throw error;
  }
  return receipt;
}

/** The tree that a commit of this work will have. Someone else's edits in a task's worktree stay out of it. */
function fingerprintOf({ checkout, policy, role, task }: Actor, survey: Survey): string {
  const isTheTasks = task?.branch ? pathsOfTask(checkout, policy, { ...task, role: role.name }) : () => true;
  const others = survey.work.paths.filter((path) => !isTheTasks(path));
  const dirtySubmodules = survey.work.dirtySubmodules.filter(isTheTasks);
  if (others.length === 0 && dirtySubmodules.length === survey.work.dirtySubmodules.length) return survey.tree;
  return snapshot(checkout, { ...without(survey.work, others), dirtySubmodules });
}
