// What GitHub knows of one repository, and what its people do there. The commits are in a real bare repository.
import type { Part } from './types';

export type Git = (...args: string[]) => string;
export type MergeMethod = 'merge' | 'squash' | 'rebase';

/** An issue, or with `head` a pull request. */
export interface Item {
  number: number;
  title: string;
  body?: string;
  state: 'open' | 'closed';
  state_reason?: Part<'issue'>['state_reason'];
  login: string;
  labels: string[];
  comments: string[];
  /** Each body that it has had, oldest first. */
  bodies: { body: string; login: string; at: string }[];
  created_at: string;
  updated_at: string;
  closed_at: string | null;
  isDeleted?: boolean;
  head?: string;
  base?: string;
  sha?: string;
  draft?: boolean;
  reviews: Part<'pull-request-review'>[];
  events: { event: string; reason?: string; commit?: string }[];
  isQueued?: boolean;
  merged_at?: string;
  merge_commit_sha?: string;
  /** The commits for which mergeability has been worked out. */
  judged?: string;
}

export interface Checks {
  runs?: Part<'check-run'>[];
  statuses?: Part<'simple-commit-status'>[];
  workflows?: Part<'workflow-run'>[];
}

/** What the base branch demands. */
export interface Rules {
  checks?: string[];
  upToDate?: boolean;
  approvals?: number;
  mergeQueue?: boolean;
  linearHistory?: boolean;
  methods?: MergeMethod[];
  /** As a branch protection rule, of which only an admin can read all, rather than as a ruleset. */
  isClassic?: boolean;
}

const GREEN: Checks = { runs: [{ name: 'test', status: 'completed', conclusion: 'success' }] };

export const stamp = () => new Date().toISOString().replace(/\.\d+/, '');

export class Repository {
  fullName = 'acme/shop';
  /** Whose token gh has. */
  login = 'dev';
  permissions: Record<string, string> = { dev: 'write' };
  /** Issues and pull requests share one run of numbers. */
  items: Item[] = [];
  checks = (_commit: string): Checks => GREEN;
  methods: MergeMethod[] = ['merge', 'squash', 'rebase'];
  /** Undefined on a plan that has no rules for a private repository. */
  rules?: Rules;
  pageSize = 100;
  /** While set, lists of issues show this rather than what is so. */
  listed?: Item[];
  /** A new issue is missing from the next list in any case. */
  readonly unlisted = new Set<number>();

  constructor(readonly git: Git) {}

  item(number: number | string | undefined): Item | undefined {
    return this.items[Number(number) - 1];
  }

  mayPush(login = this.login): boolean {
    return login.endsWith('[bot]') || ['write', 'admin'].includes(this.permissions[login] ?? '');
  }

  file({ login = this.login, ...fields }: Partial<Item>): Item {
    const times = { created_at: stamp(), updated_at: stamp(), closed_at: null };
    const bodies = [{ body: fields.body ?? '', login, at: stamp() }];
    const lists = { labels: [], comments: [], reviews: [], events: [], bodies };
    const item: Item = {
      number: this.items.length + 1,
      title: '',
      state: 'open',
      login,
      ...lists,
      ...times,
      ...fields,
    };
    this.items.push(item);
    return item;
  }

  patch(item: Item, fields: Partial<Item>, login = this.login): void {
    if (fields.body !== undefined && fields.body !== item.body)
      item.bodies.push({ body: fields.body, login, at: stamp() });
    const reopened = item.state === 'closed' && fields.state === 'open' ? { state_reason: 'reopened' } : {};
    const closed = fields.state === 'closed' ? { closed_at: stamp(), state_reason: 'completed' } : {};
    Object.assign(item, closed, reopened, fields, { updated_at: stamp() });
  }

  lag(): void {
    this.listed = structuredClone(this.items);
  }

  review(item: Item, login: string, state: string, body = ''): void {
    item.reviews.push({ id: item.reviews.length + 1, user: { login }, state, body, commit_id: this.headOf(item) });
    item.events.push({ event: 'reviewed' });
  }

  /** An open pull request follows its branch. */
  headOf(item: Item): string {
    if (item.state !== 'open' && item.sha) return item.sha;
    const sha = this.git('rev-parse', `refs/heads/${item.head}`);
    if (sha !== item.sha) this.git('update-ref', `refs/pull/${item.number}/head`, sha);
    item.sha = sha;
    return sha;
  }

  /** Undefined on a conflict. */
  mergedTree(item: Item): string | undefined {
    return this.attempt('merge-tree', '--write-tree', `${item.base}`, this.headOf(item));
  }

  attempt(...args: string[]): string | undefined {
    try {
      return this.git(...args);
    } catch {
      return undefined;
    }
  }

  /** The Update branch button, in either of its ways. */
  updateBranch(item: Item, how: 'merge' | 'rebase' = 'merge'): string {
    const parents = [...(how === 'merge' ? ['-p', this.headOf(item)] : []), '-p', `${item.base}`];
    const commit = this.git('commit-tree', `${this.mergedTree(item)}`, ...parents, '-m', `Merge branch '${item.base}'`);
    this.git('update-ref', `refs/heads/${item.head}`, commit);
    return commit;
  }

  /** Its mergeable_state, and what a merge is then refused with. */
  obstacleTo(item: Item): [state: string, message: string] | undefined {
    const { checks = [], upToDate, approvals = 0 } = this.rules ?? {};
    const head = this.headOf(item);
    if (this.mergedTree(item) === undefined) return ['dirty', 'Pull Request is not mergeable'];
    if (item.draft) return ['draft', 'Pull Request is still a draft'];
    if (upToDate && this.attempt('merge-base', '--is-ancestor', `${item.base}`, head) === undefined)
      return ['behind', `${checks.length} of ${checks.length} required status checks are expected.`];
    const { runs = [], statuses = [] } = checks.length > 0 ? this.checks(head) : {};
    const hasPassed = (check: string) =>
      runs.some(({ name, conclusion }) => name === check && conclusion === 'success') ||
      statuses.some(({ context, state }) => context === check && state === 'success');
    const missing = checks.find((check) => !hasPassed(check));
    if (missing) return ['blocked', `Required status check "${missing}" is expected.`];
    const latest = new Map(item.reviews.map(({ user, state }) => [user?.login, state]));
    const given = [...latest].filter(([login, state]) => state === 'APPROVED' && this.mayPush(login)).length;
    if (given >= approvals) return undefined;
    return ['blocked', `At least ${approvals} approving review is required by reviewers with write access.`];
  }

  /** Merges whatever the rules say, as an admin or the merge queue does. */
  merge(item: Item, { method = 'squash', title = item.title, message = '' } = {}): string {
    const [head, base] = [this.headOf(item), this.git('rev-parse', `${item.base}`)];
    const parents = ['-p', base, ...(method === 'merge' ? ['-p', head] : [])];
    const commit =
      method === 'rebase'
        ? this.replay(base, head)
        : this.git('commit-tree', `${this.mergedTree(item)}`, ...parents, '-m', title, '-m', message);
    this.git('update-ref', `refs/heads/${item.base}`, commit);
    if (item.isQueued) this.dequeue(item, 'merged');
    this.patch(item, { state: 'closed', merged_at: stamp(), merge_commit_sha: commit });
    const issue = this.item(/^Closes #(\d+)/.exec(item.body ?? '')?.[1]);
    if (issue) this.patch(issue, { state: 'closed' });
    return commit;
  }

  /** `commit` is that of the merge group. */
  dequeue(item: Item, reason: string, commit?: string): void {
    item.isQueued = false;
    item.events.push({ event: 'removed_from_merge_queue', reason, commit });
  }

  private replay(base: string, head: string): string {
    const commits = this.git('rev-list', '--reverse', '--no-merges', `${base}..${head}`).split('\n');
    return commits.reduce((tip, commit) => {
      const tree = this.git('merge-tree', '--write-tree', base, commit);
      return this.git('commit-tree', tree, '-p', tip, '-m', this.git('log', '-1', '--format=%B', commit));
    }, base);
  }

  /** With the link that GitHub gives: by the repository's id, whatever name it was asked by. */
  page<Entry>(all: Entry[], url: URL): { status: 200; headers: Record<string, string>; body: Entry[] } {
    const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), this.pageSize);
    const page = Number(url.searchParams.get('page') ?? 1);
    const next = new URL(url.href.replace(/repos\/[^/]+\/[^/]+/, 'repositories/1'));
    next.searchParams.set('page', `${page + 1}`);
    const headers: Record<string, string> = page * size < all.length ? { link: `<${next}>; rel="next"` } : {};
    return { status: 200, headers, body: all.slice((page - 1) * size, page * size) };
  }
}
