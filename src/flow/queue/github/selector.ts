// Finds the pull request that a gh command line means.
import { type Checkout, currentBranch } from '../../../git/layout';
import { tryGit } from '../../../git/run';
import type { Policy } from '../../../policy/policy';
import { Problem } from '../../../support/problem';
import { connect, type GitHub } from './api';
import { type Pull, pullsOf, readPull } from './pulls';
import { repositoryOfGh } from './repository';

export interface PullName {
  /** A number, a URL or a branch; without it, the checkout's branch. */
  selector?: string;
  repo?: string;
}

export async function selectPull(
  checkout: Checkout,
  policy: Policy,
  name: PullName,
  state: 'open' | 'all',
): Promise<{ github: GitHub; pull: Pull }> {
  const [, repo = name.repo, inUrl] = /^(https?:\/\/[^/]+\/[^/]+\/[^/]+)\/pull\/(\d+)/.exec(name.selector ?? '') ?? [];
  const github = connect(checkout, repositoryOfGh(checkout, policy, repo));
  const selector = inUrl ?? name.selector ?? selectorOfBranch(checkout);
  if (/^#?\d+$/.test(selector)) return { github, pull: await readPull(github, Number(selector.replace('#', ''))) };
  const pulls = await pullsOf(github, selector, state);
  const [pull] = pulls;
  // Of several that are open, gh might merge another than the one looked at here.
  if (pull && (state === 'all' || pulls.length === 1)) return { github, pull };
  throw new Problem(`${selector} has ${pulls.length || 'no'} pull requests`, 'Name it by its number: gh pr list');
}

function selectorOfBranch(checkout: Checkout): string {
  const branch = currentBranch(checkout);
  if (!branch) throw new Problem('this checkout is on no branch', 'Name the pull request by its number: gh pr list');
  const upstream = tryGit(checkout.root, ['config', `branch.${branch}.merge`]) ?? '';
  const [, number, name] = /^refs\/(?:pull\/(\d+)\/head|heads\/(.+))$/.exec(upstream) ?? [];
  return number ?? name ?? branch;
}
