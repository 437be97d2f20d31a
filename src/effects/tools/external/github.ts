import type { Action } from '../../../policy/actions';
import type { Effect } from '../../effect';
import type { ExternalCall } from './words';

/** The tools of GitHub's MCP servers that change something, the first that fits. Any other is github.admin. */
const TOOLS: [RegExp, Action][] = [
  [/merge_(pull_request|pr|merge_request)|(pull_request|pr)_merge$|auto_?merge/, 'pr.merge'],
  [/(^|_)create_(pull_request|pr|merge_request)$|pull_request_create$/, 'pr.create'],
  [/(push_files|_file|_files|_branch|_ref|_commit)$/, 'git.any-branch'],
  [/reply_to_pull_request|pull_request_comment/, 'pr.comment'],
  [/review/, 'pr.review'],
  [/^(update|close)_(pull|merge)_request/, 'pr.edit'],
  [/comment/, 'issue.comment'],
  [/(^|_)create_issue$|^issue_create$/, 'issue.create'],
  [/issue|label/, 'issue.edit'],
];

/** Undefined for a tool that does not act on GitHub. */
export function githubEffect({ server, name, input, tool }: ExternalCall, onlyReads: boolean): Effect[] | undefined {
  const text = (...keys: string[]) =>
    keys
      .map((key) => input[key])
      .find((value) => typeof value === 'string' || typeof value === 'number')
      ?.toString();
  const [owner, repo] = [text('owner'), text('repo')];
  const spelled = name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toLowerCase();
  const meant = spelled.replace(/^(issue|pull_request)_write$/, (_, noun) => `${noun}_${text('method')}`);
  const [, known] = TOOLS.find(([pattern]) => pattern.test(meant)) ?? [];
  // Other servers take an owner and a repository too, only to tell about it.
  const looksLikeIt = (owner && repo && known) || /(pull|merge)_request/.test(spelled);
  if (!/github|^gh$/i.test(server) && !looksLikeIt) return undefined;
  if (onlyReads || spelled.startsWith('download_')) return [];
  const action = known ?? 'github.admin';
  const selector = text('pullNumber', 'pull_number', 'number');
  const pull = { selector, repo: owner && repo && `${owner}/${repo}`, head: text('sha', 'expectedHeadSha') };
  return [{ kind: 'action', action, what: `use ${tool}`, pull: action === 'pr.merge' ? pull : undefined }];
}
