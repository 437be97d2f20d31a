// The repository itself: who may push, its rules, the checks of a commit, and its git objects.
import type { Repository, Rules } from './repository';
import { ok, type Part, route } from './types';

function rulesetOf({ checks, upToDate = false, approvals, methods, mergeQueue, linearHistory }: Rules) {
  const rules: Part<'repository-rule-detailed'>[] = [{ type: 'deletion' }];
  const required_status_checks = checks?.map((context) => ({ context }));
  if (checks) {
    const parameters = { required_status_checks, strict_required_status_checks_policy: upToDate };
    rules.push({ type: 'required_status_checks', parameters });
  }
  if (approvals || methods) {
    const parameters = { required_approving_review_count: approvals ?? 0, allowed_merge_methods: methods };
    rules.push({ type: 'pull_request', parameters });
  }
  if (mergeQueue) rules.push({ type: 'merge_queue', parameters: { merge_method: 'SQUASH' } });
  if (linearHistory) rules.push({ type: 'required_linear_history' });
  return rules;
}

export function settingRoutes(repo: Repository) {
  const classicOn = (branch?: string) => (branch === 'main' && repo.rules?.isClassic ? repo.rules : undefined);
  return [
    route('get', '', () =>
      ok<Part<'full-repository'>>({
        full_name: repo.fullName,
        has_issues: true,
        permissions: { push: repo.mayPush(), admin: repo.permissions[repo.login] === 'admin' },
        allow_squash_merge: repo.methods.includes('squash'),
        allow_merge_commit: repo.methods.includes('merge'),
        allow_rebase_merge: repo.methods.includes('rebase'),
      }),
    ),
    route('get', '/collaborators/{username}/permission', ({ names: [login = ''] }) => {
      const permission = repo.permissions[login] ?? (login.endsWith('[bot]') ? 'none' : undefined);
      return permission ? ok<Part<'repository-collaborator-permission'>>({ permission }) : undefined;
    }),
    route('get', '/rules/branches/{branch}', ({ names: [branch], url }) =>
      repo.page(branch === 'main' && repo.rules && !repo.rules.isClassic ? rulesetOf(repo.rules) : [], url),
    ),
    // Whoever may read sees which checks a protection rule requires, but not whether branches must be up to date.
    route('get', '/branches/{branch}', ({ names: [name] }) => {
      const contexts = classicOn(name)?.checks ?? [];
      const checks = contexts.map((context) => ({ context, app_id: null }));
      const required_status_checks = {
        enforcement_level: contexts.length > 0 ? 'non_admins' : 'off',
        contexts,
        checks,
      };
      const protection = { enabled: classicOn(name) !== undefined, required_status_checks };
      return ok<Part<'branch-with-protection'>>({ name, protected: repo.rules !== undefined, protection });
    }),
    route('get', '/branches/{branch}/protection', ({ names: [name] }) => {
      const rules = repo.permissions[repo.login] === 'admin' ? classicOn(name) : undefined;
      if (!rules) return undefined;
      return ok<Part<'branch-protection'>>({
        required_status_checks: rules.checks && { strict: rules.upToDate ?? false },
        required_pull_request_reviews: rules.approvals
          ? { required_approving_review_count: rules.approvals }
          : undefined,
        required_linear_history: { enabled: rules.linearHistory ?? false },
      });
    }),
    ...commitRoutes(repo),
  ];
}

function commitRoutes(repo: Repository) {
  return [
    route('get', '/commits/{ref}/check-runs', ({ names: [commit = ''], url }) => {
      const { runs = [] } = repo.checks(commit);
      const page = repo.page(runs, url);
      return { ...page, body: { total_count: runs.length, check_runs: page.body } };
    }),
    route('get', '/commits/{ref}/status', ({ names: [commit = ''], url }) => {
      const { statuses = [] } = repo.checks(commit);
      const page = repo.page(statuses, url);
      return { ...page, body: { state: 'pending', total_count: statuses.length, statuses: page.body } };
    }),
    route('get', '/actions/runs', ({ query, url }) => {
      const { workflows = [] } = repo.checks(`${query.head_sha}`);
      const page = repo.page(workflows, url);
      return { ...page, body: { total_count: workflows.length, workflow_runs: page.body } };
    }),
    route('get', '/git/ref/{ref}', ({ names: [name] }) => {
      const sha = repo.attempt('rev-parse', '--verify', `refs/${name}`);
      return sha ? ok<Part<'git-ref'>>({ ref: `refs/${name}`, object: { sha, type: 'commit' } }) : undefined;
    }),
    route('get', '/git/trees/{tree_sha}', ({ names: [id = ''] }) => {
      const entries = repo
        .git('ls-tree', id)
        .split('\n')
        .map((line) => line.split(/\s/));
      return ok<Part<'git-tree'>>({ tree: entries.map(([mode, type, sha, path]) => ({ mode, type, sha, path })) });
    }),
    route('get', '/git/blobs/{file_sha}', ({ names: [sha = ''] }) => {
      const content = Buffer.from(repo.git('cat-file', 'blob', sha))
        .toString('base64')
        .replace(/.{60}/g, '$&\n');
      return ok<Part<'blob'>>({ sha, content, encoding: 'base64' });
    }),
  ];
}
