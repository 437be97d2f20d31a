import { sorted, userOf } from './issues';
import type { Item, Repository } from './repository';
import { created, ok, type Part, refused, route } from './types';

const METHOD_NAMES = { merge: 'Merge commits', squash: 'Squash merges', rebase: 'Rebase merges' };

function listedPull(repo: Repository, item: Item): Part<'pull-request-simple'> & Part<'pull-request'> {
  const place = { full_name: repo.fullName };
  return {
    number: item.number,
    node_id: `PR_${item.number}`,
    title: item.title,
    state: item.state,
    draft: item.draft ?? false,
    head: { ref: item.head, sha: repo.headOf(item), repo: place },
    base: { ref: item.base, repo: place },
    updated_at: item.updated_at,
    merged_at: item.merged_at ?? null,
    // Until it is merged, that of a test merge, which is on no branch.
    merge_commit_sha: item.merge_commit_sha ?? 'e'.repeat(40),
  };
}

/** The first to ask after a push only starts the job that works out whether it can be merged. */
function wholePull(repo: Repository, item: Item): Part<'pull-request'> {
  const listed = listedPull(repo, item);
  const commits = `${item.sha} ${repo.git('rev-parse', `${item.base}`)}`;
  const state = item.state === 'open' && item.judged === commits ? (repo.obstacleTo(item)?.[0] ?? 'clean') : 'unknown';
  item.judged = commits;
  return {
    ...listed,
    mergeable: state === 'unknown' ? null : state !== 'dirty',
    mergeable_state: state,
    merged_by: item.merged_at ? userOf(repo.login) : null,
  };
}

export function pullRoutes(repo: Repository) {
  const pullNamed = (id?: string) => (repo.item(id)?.head ? repo.item(id) : undefined);
  return [
    route('get', '/pulls', ({ query, url }) => {
      const isMeant = ({ head }: Item) =>
        head && (!query.head || query.head === `${repo.fullName.split('/')[0]}:${head}`);
      const page = repo.page(sorted(repo.items, query).filter(isMeant), url);
      return { ...page, body: page.body.map((item) => listedPull(repo, item)) };
    }),
    route('post', '/pulls', ({ sent: { title, body, head, base, draft } }) => {
      if (sorted(repo.items, {}).some((item) => item.head === head)) return refused(422, 'Validation Failed');
      return created(listedPull(repo, repo.file({ title, body, head, base, draft })));
    }),
    route('get', '/pulls/{pull_number}', ({ names: [id] }) => {
      const item = pullNamed(id);
      return item && ok(wholePull(repo, item));
    }),
    route('patch', '/pulls/{pull_number}', ({ names: [id], sent }) => {
      const item = pullNamed(id);
      if (item) repo.patch(item, sent);
      return item && ok(wholePull(repo, item));
    }),
    route('get', '/pulls/{pull_number}/reviews', ({ names: [id], url }) =>
      repo.page(pullNamed(id)?.reviews ?? [], url),
    ),
    route('put', '/pulls/{pull_number}/update-branch', ({ names: [id], sent }) => {
      const item = pullNamed(id);
      if (!item) return undefined;
      if (sent.expected_head_sha !== repo.headOf(item))
        return refused(422, "expected head sha didn't match current head ref.");
      if (!repo.mergedTree(item)) return refused(422, 'merge conflict between base and head');
      // Accepted is not done.
      setTimeout(() => repo.updateBranch(item), 300);
      return refused(202, 'Updating pull request branch.');
    }),
    route('put', '/pulls/{pull_number}/merge', ({ names: [id], sent }) => {
      const item = pullNamed(id);
      if (!item) return undefined;
      const { merge_method: method = 'merge', commit_title: title, commit_message: message } = sent;
      const { methods = repo.methods, mergeQueue, linearHistory, isClassic } = repo.rules ?? {};
      if (item.state !== 'open') return refused(405, 'Pull Request is not mergeable');
      if (sent.sha && sent.sha !== repo.headOf(item))
        return refused(409, 'Head branch was modified. Review and try the merge again.');
      if (!methods.includes(method) || !repo.methods.includes(method) || (linearHistory && method === 'merge'))
        return refused(405, `${METHOD_NAMES[method]} are not allowed on this repository.`);
      const obstacle = mergeQueue ? 'Changes must be made through the merge queue' : repo.obstacleTo(item)?.[1];
      // An admin is let past a branch protection rule without being asked.
      if (obstacle && !(isClassic && repo.permissions[repo.login] === 'admin')) return refused(405, obstacle);
      return ok({
        sha: repo.merge(item, { method, title, message }),
        merged: true,
        message: 'Pull Request successfully merged',
      });
    }),
  ];
}
