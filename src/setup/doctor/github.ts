// What the repository on GitHub will demand of the queue, said before a task meets it.
import { join } from 'node:path';
import { peopleNeeded } from '../../flow/merge/github/waits';
import { branchName } from '../../flow/queue/branch-name';
import { type About, aboutSchema } from '../../flow/queue/github/about';
import { connect, type GitHub } from '../../flow/queue/github/api';
import { reportsOn } from '../../flow/queue/github/checks';
import { setLimitWait } from '../../flow/queue/github/rate-limit';
import { queueRepository } from '../../flow/queue/github/repository';
import { type BranchRules, readRules, rulesetRules } from '../../flow/queue/github/rules';
import { baseBranch } from '../../git/base';
import type { Checkout } from '../../git/layout';
import { POLICY_FILE } from '../../state/places';
import { loadPolicy } from '../../state/policy-file';
import { ok, type Result, warning } from '../../support/diagnosis';
import { listFolder, readText } from '../../support/files';
import { isProblem } from '../../support/problem';

const WORKFLOWS = '.github/workflows';
/** Rules that stop a worker's push. */
const STOP_PUSHES = ['creation', 'update', 'pull_request', 'required_status_checks', 'required_signatures'];

/** Nothing here fails doctor: the guard works without a network. */
export async function checkGitHub(checkout: Checkout): Promise<Result[]> {
  const policy = loadPolicy(checkout, { keep: false });
  if (policy.queue.backend !== 'github') return [];
  setLimitWait({ longestMs: () => 0 });
  try {
    const github = connect(checkout, queueRepository(checkout, policy));
    const base = baseBranch(checkout.root, policy);
    const access = ofAccess(
      await github.call('GET', '', aboutSchema),
      `${github.repository.owner}/${github.repository.name}`,
    );
    if (!base) return access;
    const onTasks = (await rulesetRules(github, branchName('1', 'task'))).map(({ type }) => type);
    const rules = ofRules(await readRules(github, base), base, checkout.root);
    return [...access, ...(await ofReports(github, base)), ...rules, ...ofTaskBranches(onTasks)];
  } catch (error) {
    if (!isProblem(error)) throw error;
    return [warning(`the repository's rules cannot be read: ${error.message}`, error.cure)];
  }
}

function ofAccess({ full_name: name, has_issues, permissions }: About, asked: string): Result[] {
  return [
    permissions?.push === false
      ? warning(`this login may not push to ${name}`, 'Log in as someone who may: gh auth login')
      : [],
    has_issues === false
      ? warning(`${name} has issues switched off`, 'Tasks are issues: gh repo edit --enable-issues')
      : [],
    name.toLowerCase() === asked.toLowerCase()
      ? []
      : warning(
          `${asked} is now ${name}`,
          `It works by redirect. Correct the remote, or queue.repo in ${POLICY_FILE}.`,
        ),
  ].flat();
}

/** A token may be good for all the rest, and show that it cannot see CI only at the first merge. */
async function ofReports(github: GitHub, base: string): Promise<Result[]> {
  try {
    await reportsOn(github, encodeURIComponent(base));
    return [];
  } catch (error) {
    if (!isProblem(error)) throw error;
    return [warning(`no task can be merged: ${error.message}`, error.cure)];
  }
}

function ofRules(rules: BranchRules, base: string, root: string): Result[] {
  const checks = [...new Set(rules.checks.map(({ name }) => name))].join(', ');
  const people = peopleNeeded(rules).join(', ');
  return [
    ...(rules.hasMergeQueue ? ofMergeQueue(base, root) : [ofMethod(rules, base)]),
    checks
      ? ok(`a merge waits for the checks that ${base} requires: ${checks}`)
      : warning(
          `${base} requires no check, so a merge cannot wait for CI that has not yet reported`,
          'A merge needs one check that has passed. Make those that matter required.',
        ),
    ...(rules.mustBeUpToDate === false || rules.hasMergeQueue
      ? []
      : [
          ok(
            `${base} ${rules.mustBeUpToDate ? 'requires' : 'may require'} branches to be up to date: a merge then updates the branch, and waits for its checks`,
          ),
        ]),
    ...(people
      ? [
          warning(
            `a merge into ${base} needs ${people}`,
            'Each task waits until a person has seen to that, in mault run too.',
          ),
        ]
      : []),
  ];
}

function ofMethod({ methods: [method] }: BranchRules, base: string): Result {
  if (method === 'squash') return ok(`tasks are squashed into ${base}`);
  const cure = 'For one commit to a task, allow squash merging in the settings and the rules.';
  if (!method) return warning(`the settings and the rules of ${base} together allow no way of merging`, cure);
  const how = method === 'merge' ? 'by a merge commit' : 'by rebase, without the Mault-Task trailer';
  return warning(`${base} forbids squash, so tasks are merged ${how}, and the worker's own commits land`, cure);
}

function ofMergeQueue(base: string, root: string): Result[] {
  const isDeaf = (text = '') => /\bpull_request\b/.test(text) && !/\bmerge_group\b/.test(text);
  const deaf = listFolder(join(root, WORKFLOWS)).filter(
    (name) => /\.ya?ml$/.test(name) && isDeaf(readText(join(root, WORKFLOWS, name))),
  );
  const cure = 'If the queue requires one of their checks, it waits in vain: add merge_group under "on".';
  return [
    ok(`${base} has a merge queue: mault task merge puts a task in it, and the task is done once GitHub has merged it`),
    ...(deaf.length > 0 ? [warning(`these workflows do not run for the merge queue: ${deaf.join(', ')}`, cure)] : []),
  ];
}

function ofTaskBranches(types: string[]): Result[] {
  const stopping = [...new Set(types.filter((type) => STOP_PUSHES.includes(type)))];
  if (stopping.length === 0) return [];
  const fact = `a ruleset covers the branches of tasks, and may refuse mault task submit: ${stopping.join(', ')}`;
  return [warning(fact, 'Exclude feat/* from it, or see that the workers can meet it.')];
}
