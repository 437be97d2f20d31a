// Which repository on GitHub is meant.
import type { Checkout } from '../../../git/layout';
import { tryGit } from '../../../git/run';
import type { Policy } from '../../../policy/policy';
import { POLICY_FILE } from '../../../state/places';
import { Problem } from '../../../support/problem';

export interface Repository {
  /** Absent for the host that gh uses by itself. */
  host?: string;
  owner: string;
  name: string;
}

const HOST = String.raw`(?:(?:(?:https?|ssh|git)://)?(?:[^@/]+@)?(\w[\w.-]*)(?::\d+/|:/?|/))?`;
const ADDRESS = new RegExp(String.raw`^${HOST}(\w[\w-]*)/([\w.-]+?)(?:\.git)?/?$`);

/** Reads OWNER/NAME, HOST/OWNER/NAME, and the URLs that git takes. */
export function parseRepository(text: string): Repository | undefined {
  const [, host, owner, name] = ADDRESS.exec(text.trim()) ?? [];
  if (!owner || !name || /^\.+$/.test(name)) return undefined;
  // A name without a dot, or one like github.com-work, is an alias from the SSH configuration.
  const isDefault = !host?.includes('.') || /(^|\.)github\.com($|[-_])/i.test(host);
  return { host: isDefault ? undefined : host, owner, name };
}

function repositoryOfRemote({ root }: Checkout, remote: string): Repository | undefined {
  const urls = [tryGit(root, ['config', `remote.${remote}.url`]), tryGit(root, ['remote', 'get-url', '--', remote])];
  return urls.flatMap((url) => (url?.includes(':') && parseRepository(url)) || [])[0];
}

export function findQueueRepository(checkout: Checkout, { queue }: Policy): Repository | undefined {
  return queue.repo ? parseRepository(queue.repo) : repositoryOfRemote(checkout, queue.remote);
}

export function queueRepository(checkout: Checkout, policy: Policy): Repository {
  const repository = findQueueRepository(checkout, policy);
  if (repository) return repository;
  const { repo, remote } = policy.queue;
  const fact = repo ? `queue.repo cannot be "${repo}"` : `the git remote ${remote} names no repository on GitHub`;
  throw new Problem(fact, `Set queue.repo to OWNER/NAME in ${POLICY_FILE}.`);
}

/** The one that gh acts on: the one named, else GH_REPO, else its default, else by the name of the remote. */
export function repositoryOfGh(checkout: Checkout, policy: Policy, named = process.env.GH_REPO): Repository {
  if (named && !named.includes('{')) {
    const repository = parseRepository(named);
    if (!repository) throw new Problem(`"${named}" names no repository`, 'Name it as OWNER/NAME.');
    return repository;
  }
  const setting = tryGit(checkout.root, ['config', '--get-regexp', String.raw`^remote\..*\.gh-resolved$`]) ?? '';
  const [, chosen, value = ''] = /^remote\.(.+)\.gh-resolved (.+)$/m.exec(setting) ?? [];
  const remotes = chosen ? [chosen] : ['upstream', 'github', 'origin'];
  const [first] = remotes.flatMap((remote) => repositoryOfRemote(checkout, remote) ?? []);
  return parseRepository(value) ?? first ?? queueRepository(checkout, policy);
}
