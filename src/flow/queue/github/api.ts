// GitHub's API for one repository: pages, redirects, limits, and answers that have not changed.
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod/mini';
import type { Checkout } from '../../../git/layout';
import { Problem } from '../../../support/problem';
import { timeFor } from '../../deadline';
import { exchange, type Method, type Request } from './gh';
import { limitReached, pauseAskedBy, waitUntil } from './rate-limit';
import { failureOf, type Reply } from './replies';
import type { Repository } from './repository';

type Query = Record<string, string>;

const PAGE_SIZE = 100;
const MOST_LIMITS = 4;
const MOST_KEPT = 1000;
const REPOSITORY_IN_URL = /\/(repositories\/\d+|repos\/[^/]+\/[^/?]+)(.*)$/;
const answerSchema = z.object({
  data: z.optional(z.unknown()),
  errors: z.optional(z.array(z.object({ message: z.string() }))),
});

const connections = new Map<string, GitHub>();

/** One for the whole process, so that a board which keeps asking is answered 304, which costs no quota. */
export function connect({ main }: Checkout, repository: Repository): GitHub {
  const key = JSON.stringify([main, repository]);
  const github = connections.get(key) ?? new GitHub(repository);
  connections.set(key, github);
  return github;
}

export class GitHub {
  private readonly known = new Map<string, Reply>();
  /** A 404 has no tag to ask by. It is taken to hold until some other answer changes. */
  private readonly missing = new Set<string>();
  /** False once the host has turned out to serve REST alone. */
  hasGraphql = true;
  private root: string;
  private limitedUntil = 0;

  constructor(readonly repository: Repository) {
    this.root = `repos/${repository.owner}/${repository.name}`;
  }

  async call<Schema extends z.ZodMiniType>(method: Method, path: string, schema: Schema, body?: object) {
    return this.valueOf(await this.request(method, path, body), path, schema);
  }

  /** Undefined when there is no such thing, or no longer. */
  async find<Schema extends z.ZodMiniType>(method: Method, path: string, schema: Schema) {
    if (this.missing.has(path)) return undefined;
    const reply = await this.request(method, path);
    if (reply.status !== 404 && reply.status !== 410) return this.valueOf(reply, path, schema);
    if (method === 'GET') this.missing.add(path);
    return undefined;
  }

  /** Each page, until `isEnough` says so of one. A list that `isAbsent` says this repository lacks has no pages. */
  async pages<Schema extends z.ZodMiniType>(
    path: string,
    query: Query,
    schema: Schema,
    { isEnough, isAbsent }: { isEnough?(page: z.output<Schema>): boolean; isAbsent?(reply: Reply): boolean } = {},
  ): Promise<z.output<Schema>[]> {
    const pages: z.output<Schema>[] = [];
    for (let cursor: Query = {}; ; ) {
      const place = { page: `${pages.length + 1}`, ...cursor, per_page: `${PAGE_SIZE}` };
      const reply = await this.request('GET', `${path}?${new URLSearchParams({ ...query, ...place })}`);
      if (isAbsent?.(reply)) return pages;
      const page = this.valueOf(reply, path, schema);
      pages.push(page);
      const next = /<[^>?]*\?([^>]*)>;\s*rel="next"/.exec(reply.headers.get('link') ?? '')?.[1];
      // A tag stands for its page alone, so an unchanged full page can hide that another now follows.
      const isFull = Array.isArray(page) && page.length === PAGE_SIZE;
      if (isEnough?.(page) || (next === undefined && !isFull)) return pages;
      cursor = Object.fromEntries(new URLSearchParams(next));
    }
  }

  /** For what REST cannot say or do. A query is given $owner and $name. Gives GitHub's words when it has no answer. */
  async graphql<Schema extends z.ZodMiniType>(
    query: string,
    variables: object,
    schema: Schema,
  ): Promise<{ data: z.output<Schema> } | { refusal: string }> {
    const { host, owner, name } = this.repository;
    const isQuery = query.startsWith('query');
    const body = { query, variables: isQuery ? { owner, name, ...variables } : variables };
    const reply = await this.send({ host, method: 'POST', endpoint: 'graphql', body }, isQuery);
    this.hasGraphql = reply.status !== 404;
    if (!this.hasGraphql) return { refusal: 'this host has no GraphQL API' };
    const { data, errors = [] } = this.valueOf(reply, 'graphql', answerSchema);
    const result = schema.safeParse(data);
    if (result.success) return { data: result.data };
    return { refusal: errors.map(({ message }) => message).join('; ') || 'its answer is not as its API describes' };
  }

  async request(method: Method, path: string, body?: object): Promise<Reply> {
    const known = method === 'GET' ? this.known.get(path) : undefined;
    const rest = path && `/${path}`;
    const request = { host: this.repository.host, method, body, etag: known?.headers.get('etag') };
    const send = () => this.send({ ...request, endpoint: this.root + rest }, method === 'GET');
    let reply = await send();
    // gh does not follow a redirect with a body. Only the repository's part of it is taken, so no other host is asked.
    const [, root, itsRest] = REPOSITORY_IN_URL.exec(reply.headers.get('location') ?? '') ?? [];
    if ([307, 308].includes(reply.status) && root && itsRest === rest) {
      this.root = root;
      reply = await send();
    }
    if (known && reply.status === 304) return known;
    if (reply.status < 300) this.missing.clear();
    if (method === 'GET') this.remember(path, reply);
    return reply;
  }

  valueOf<Schema extends z.ZodMiniType>(reply: Reply, path: string, schema: Schema): z.output<Schema> {
    const what = [this.repository.owner, this.repository.name, path.split('?')[0]].filter(Boolean).join('/');
    if (reply.status >= 300) throw failureOf(reply, what);
    const result = schema.safeParse(reply.body);
    if (result.success) return result.data;
    throw new Problem(
      `GitHub's answer for ${what} is not as its API describes`,
      'Try again, or upgrade mault-runtime.',
    );
  }

  /** A request that met a limit was not carried out. One that met a server error may have been. */
  private async send(request: Request, isRepeatable: boolean): Promise<Reply> {
    for (let limits = 0, mayRepeat = isRepeatable; ; ) {
      await waitUntil(this.limitedUntil);
      const reply = await exchange(request);
      const pause = pauseAskedBy(reply, limits);
      if (pause !== undefined) {
        this.limitedUntil = Date.now() + pause;
        if (++limits === MOST_LIMITS) throw limitReached(this.limitedUntil);
      } else if (reply.status >= 500 && mayRepeat) {
        mayRepeat = false;
        await sleep(timeFor(1000));
      } else return reply;
    }
  }

  private remember(path: string, reply: Reply): void {
    this.known.delete(path);
    if (reply.status === 200 && reply.headers.has('etag')) this.known.set(path, reply);
    const [oldest] = this.known.keys();
    if (oldest !== undefined && this.known.size > MOST_KEPT) this.known.delete(oldest);
  }
}
