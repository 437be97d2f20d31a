// The part of GitHub's REST API that the queue uses, after its OpenAPI description, over a real bare repository.
// gh reaches it as its HTTP proxy: for the host github.localhost, gh speaks plain HTTP.
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { tryJson } from '../../../src/state/stored';

const PREFIX = '/repos/acme/shop/';
const NOT_FOUND = { status: 404, body: { message: 'Not Found' } };
const UNPARSED = { status: 400, body: { message: 'Problems parsing JSON' } };
const GREEN = { runs: [{ name: 'test', status: 'completed', conclusion: 'success' }], statuses: [] };
const servers = [];
afterAll(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

const stamp = () => new Date().toISOString().replace(/\.\d+/, '');

export class FakeGitHub {
  /** Issues and pull requests share one run of numbers. */
  items = [];
  permissions = { dev: 'write' };
  checks = (_commit) => GREEN;
  /** May answer in the server's place, or act just before it does. */
  intercept = (_method, _path) => undefined;
  pageSize = 100;
  requests = [];

  constructor(private git) {}

  /** Gives the environment that leads gh here. */
  async start() {
    const server = createServer(async (request, response) => {
      const sent = await text(request).catch(() => undefined);
      // The client was killed while it was sending.
      if (sent === undefined) return;
      const { status = 200, headers, body } = this.answer(request, sent);
      const json = JSON.stringify(body);
      const etag = `W/"${createHash('sha1').update(json).digest('hex')}"`;
      const isSame = status === 200 && request.headers['if-none-match'] === etag;
      this.requests.push(`${isSame ? 304 : status} ${request.method} ${request.url}`);
      response.writeHead(isSame ? 304 : status, { 'content-type': 'application/json', etag, ...headers });
      response.end(isSame ? undefined : json);
    });
    servers.push(server);
    await new Promise((done) => server.listen(0, '127.0.0.1', done));
    const proxy = `http://127.0.0.1:${server.address().port}`;
    return { GH_HOST: 'github.localhost', GH_TOKEN: 'dummy', HTTP_PROXY: proxy, HTTPS_PROXY: proxy };
  }

  item(number) {
    return this.items[number - 1];
  }

  file({ login = 'dev', labels = [], ...fields }) {
    const times = { created_at: stamp(), updated_at: stamp(), closed_at: null };
    const item = { number: this.items.length + 1, state: 'open', user: { login }, labels, comments: [], ...times };
    this.items.push({ ...item, ...fields });
    return this.items.at(-1);
  }

  patch(item, fields) {
    const reopened = item.state === 'closed' && fields.state === 'open' ? { state_reason: 'reopened' } : {};
    const closed = fields.state === 'closed' ? { closed_at: stamp(), state_reason: 'completed' } : {};
    Object.assign(item, closed, reopened, fields, { updated_at: stamp() });
  }

  merge(item, { sha, commit_title = item.title, commit_message = '' } = {}) {
    const head = this.headOf(item);
    if (item.state !== 'open') return { status: 405, body: { message: 'Pull Request is not mergeable' } };
    if (sha && sha !== head) return { status: 409, body: { message: 'Head branch was modified.' } };
    const tree = this.git('merge-tree', '--write-tree', item.base, head);
    const commit = this.git('commit-tree', tree, '-p', item.base, '-m', commit_title, '-m', commit_message);
    this.git('update-ref', `refs/heads/${item.base}`, commit);
    this.patch(item, { state: 'closed', merged_at: stamp(), merge_commit_sha: commit, merged_by: { login: 'dev' } });
    const issue = this.item(/^Closes #(\d+)/.exec(item.body ?? '')?.[1]);
    if (issue) this.patch(issue, { state: 'closed' });
    return { body: { sha: commit, merged: true, message: 'Pull Request successfully merged' } };
  }

  private answer({ method, url, headers }, sent) {
    const { pathname, searchParams } = new URL(url);
    const path = decodeURIComponent(pathname.slice(PREFIX.length));
    if (headers.authorization !== 'token dummy') return { status: 401, body: { message: 'Bad credentials' } };
    if (!pathname.startsWith(PREFIX)) return NOT_FOUND;
    // gh outlives a killed caller, and sends what it had been given by then: nothing, or a part.
    if (!['GET', 'DELETE'].includes(method) && !tryJson(sent)) return UNPARSED;
    const [kind, id, part, name] = path.split('/');
    const call = { route: [method, kind, id && ':id', part].filter(Boolean).join(' '), id, name };
    const given = { ...Object.fromEntries(searchParams), ...JSON.parse(sent || '{}') };
    const handler = this.intercept(method, path) ?? (kind === 'issues' ? this.issues(call, given) : undefined);
    return handler ?? (kind === 'pulls' ? this.pulls(call, given) : this.others(call, given)) ?? NOT_FOUND;
  }

  private issues({ route, id, name }, given) {
    if (route === 'POST issues') {
      const labels = ['write', 'admin'].includes(this.permissions.dev) ? given.labels : [];
      return { status: 201, body: this.asIssue(this.file({ ...given, labels })) };
    }
    if (route === 'GET issues') {
      const found = this.inState(given).filter((item) => item.labels.includes(given.labels));
      return this.page((given.direction === 'asc' ? found : found.reverse()).map(this.asIssue), given);
    }
    const item = this.item(id);
    if (!item || (route === 'DELETE issues :id labels' && !item.labels.includes(name))) return undefined;
    if (route === 'PATCH issues :id') this.patch(item, given);
    if (route === 'POST issues :id labels')
      this.patch(item, { labels: [...new Set([...item.labels, ...given.labels])] });
    if (route === 'DELETE issues :id labels') this.patch(item, { labels: item.labels.filter((one) => one !== name) });
    if (route === 'POST issues :id comments') item.comments.push(given.body);
    return { body: this.asIssue(item) };
  }

  private pulls({ route, id }, given) {
    if (route === 'POST pulls') {
      const isTwin = this.inState({}).some(({ head }) => head === given.head);
      if (isTwin) return { status: 422, body: { message: 'Validation Failed' } };
      return { status: 201, body: this.asPull(this.file(given)) };
    }
    if (route === 'GET pulls') {
      const found = this.inState(given).filter(({ head }) => head && (!given.head || given.head === `acme:${head}`));
      const newest = found.reverse().sort((a, b) => (given.sort ? b.updated_at.localeCompare(a.updated_at) : 0));
      return this.page(
        newest.map((item) => ({ ...this.asPull(item), merged_by: undefined })),
        given,
      );
    }
    const item = this.item(id);
    if (!item?.head) return undefined;
    if (route === 'PUT pulls :id merge') return this.merge(item, given);
    if (route === 'PATCH pulls :id') this.patch(item, given);
    return { body: this.asPull(item) };
  }

  private others({ route, id }, given) {
    if (route === 'GET collaborators :id permission') return { body: { permission: this.permissions[id] ?? 'none' } };
    const { runs = [], statuses = [] } = this.checks(id);
    if (route === 'GET commits :id check-runs') {
      return this.page(runs, given, (check_runs) => ({ total_count: runs.length, check_runs }));
    }
    if (route !== 'GET commits :id status') return undefined;
    return this.page(statuses, given, (some) => ({ total_count: statuses.length, statuses: some }));
  }

  private inState({ state = 'open' }) {
    return this.items.filter((item) => state === 'all' || item.state === state);
  }

  private page(all, { per_page = 30, page = 1 }, wrap = (items) => items) {
    const size = Math.min(per_page, this.pageSize);
    const headers = page * size < all.length ? { link: `<?page=${Number(page) + 1}>; rel="next"` } : {};
    return { headers, body: wrap(all.slice((page - 1) * size, page * size)) };
  }

  private asIssue({ head, base: _base, comments, labels, ...fields }) {
    const pull = head ? { pull_request: {} } : {};
    return { ...fields, ...pull, comments: comments.length, labels: labels.map((name) => ({ name })) };
  }

  private asPull(item) {
    const repo = { full_name: 'acme/shop' };
    const ends = { head: { ref: item.head, sha: this.headOf(item), repo }, base: { ref: item.base, repo } };
    return { merged_at: null, merge_commit_sha: null, merged_by: null, ...this.asIssue(item), ...ends };
  }

  /** An open pull request follows its branch. */
  private headOf(item) {
    if (item.state !== 'open' && item.sha) return item.sha;
    item.sha = this.git('rev-parse', `refs/heads/${item.head}`);
    this.git('update-ref', `refs/pull/${item.number}/head`, item.sha);
    return item.sha;
  }
}
