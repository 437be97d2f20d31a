import type { Item, Repository } from './repository';
import { created, ok, type Part, refused, route } from './types';

export function userOf(login: string): Part<'simple-user'> {
  return { login, type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

function issueOf(item: Item): Part<'issue'> {
  const { number, title, state, state_reason, created_at, updated_at, closed_at } = item;
  return {
    number,
    title,
    body: item.body || null,
    state,
    state_reason: state_reason ?? null,
    user: userOf(item.login),
    labels: item.labels.map((name) => ({ name })),
    comments: item.comments.length,
    pull_request: item.head ? { merged_at: item.merged_at ?? null } : undefined,
    created_at,
    updated_at,
    closed_at,
  };
}

export function sorted(items: Item[], { state = 'open', sort = 'created', direction = 'desc' }): Item[] {
  const found = items.filter((item) => !item.isDeleted && (state === 'all' || item.state === state));
  if (sort === 'updated') found.sort((a, b) => a.updated_at.localeCompare(b.updated_at));
  return direction === 'asc' ? found : found.reverse();
}

export function issueRoutes(repo: Repository) {
  const labelsOf = (item: Item) => ok(item.labels.map((name): Part<'label'> => ({ name })));
  return [
    route('get', '/issues', ({ query, url }) => {
      const isShown = ({ number, labels }: Item) => labels.includes(`${query.labels}`) && !repo.unlisted.delete(number);
      return repo.page(
        sorted(repo.listed ?? repo.items, query)
          .filter(isShown)
          .map(issueOf),
        url,
      );
    }),
    route('post', '/issues', ({ sent: { title, body, labels = [] } }) => {
      const item = repo.file({ title: `${title}`, body, labels: repo.mayPush() ? labels.map(String) : [] });
      repo.unlisted.add(item.number);
      return created(issueOf(item));
    }),
    route('get', '/issues/{issue_number}', ({ names: [id] }) => {
      const item = repo.item(id);
      return item?.isDeleted ? refused(410, 'This issue was deleted') : item && ok(issueOf(item));
    }),
    route('patch', '/issues/{issue_number}', ({ names: [id], sent }) => {
      const item = repo.item(id);
      if (item) repo.patch(item, sent as Partial<Item>);
      return item && ok(issueOf(item));
    }),
    route('post', '/issues/{issue_number}/labels', ({ names: [id], sent }) => {
      const [item, labels] = [repo.item(id), typeof sent === 'object' && 'labels' in sent ? sent.labels : undefined];
      if (!labels) return refused(422, 'Validation Failed');
      if (item) repo.patch(item, { labels: [...new Set([...item.labels, ...labels.map(String)])] });
      return item && labelsOf(item);
    }),
    route('delete', '/issues/{issue_number}/labels/{name}', ({ names: [id, name = ''] }) => {
      const item = repo.item(id);
      if (!item?.labels.includes(name)) return undefined;
      repo.patch(item, { labels: item.labels.filter((label) => label !== name) });
      return labelsOf(item);
    }),
    route('post', '/issues/{issue_number}/comments', ({ names: [id], sent: { body } }) => {
      const item = repo.item(id);
      if (item) repo.patch(item, { comments: [...item.comments, body] });
      return item && created({ body });
    }),
    route('get', '/issues/{issue_number}/timeline', ({ names: [id], url }) => {
      const events = repo.item(id)?.events.map(({ event }): Part<'timeline-issue-events'> => ({ event }));
      return events && repo.page(events, url);
    }),
  ];
}
