// The part of GitHub that the queue uses, as awkward as GitHub is documented or reported to be.
// gh reaches it as its HTTP proxy: for the host github.localhost, gh speaks plain HTTP.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { tryJson } from '../../../src/state/stored';
import { answerQuery } from './graphql';
import { issueRoutes } from './issues';
import { pullRoutes } from './pulls';
import { Repository } from './repository';
import { settingRoutes } from './settings';
import { type Answer, refused } from './types';

const FIRST_NAME = 'acme/shop';
const NO_RULES = 'Upgrade to GitHub Pro or make this repository public to enable this feature.';
const servers: Server[] = [];
afterAll(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

export class FakeGitHub extends Repository {
  /** May answer in the server's place, or act just before it does. */
  intercept = (_method: string, _path: string): Answer | undefined => undefined;
  /** As "status method url". */
  requests: string[] = [];
  private readonly routes = [issueRoutes, pullRoutes, settingRoutes].flatMap((routesOf) => routesOf(this));

  /** Gives the environment that leads gh here. */
  async start() {
    const server = createServer(async (request, response) => {
      const sent = await text(request).catch(() => undefined);
      // The client was killed while it was sending.
      if (sent === undefined) return;
      const { status = 200, headers, body } = this.answer(request, sent);
      const json = JSON.stringify(body);
      const etag = `W/"${createHash('sha1').update(json).digest('hex')}"`;
      const hasTag = status === 200 && request.method === 'GET';
      const isSame = hasTag && request.headers['if-none-match'] === etag;
      this.requests.push(`${isSame ? 304 : status} ${request.method} ${request.url}`);
      const head = { 'content-type': 'application/json', ...(hasTag ? { etag } : {}), ...headers };
      response.writeHead(isSame ? 304 : status, head).end(isSame ? undefined : json);
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const proxy = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return { GH_HOST: 'github.localhost', GH_TOKEN: 'dummy', HTTP_PROXY: proxy, HTTPS_PROXY: proxy };
  }

  private answer({ method = '', url: address = '', headers }: IncomingMessage, typed: string): Answer {
    const [url, sent] = [new URL(address), tryJson(typed)];
    if (headers.authorization !== 'token dummy') return refused(401, 'Bad credentials');
    // gh outlives a killed caller, and sends what it had been given by then: nothing, or a part.
    if (!['GET', 'DELETE'].includes(method) && !sent) return refused(400, 'Problems parsing JSON');
    if (url.pathname === '/graphql')
      return this.intercept(method, 'graphql') ?? { body: answerQuery(this, sent as { query: string }) };
    const [, name = '', tail = ''] = /^\/(?:repos\/([^/]+\/[^/]+)|repositories\/1)(.*)$/.exec(url.pathname) ?? [
      '',
      '?',
    ];
    if (name === FIRST_NAME && name !== this.fullName) {
      const location = `${url.origin}/repositories/1${tail}${url.search}`;
      return { ...refused(method === 'GET' ? 301 : 307, 'Moved Permanently'), headers: { location } };
    }
    if (name && name !== this.fullName) return refused(404, 'Not Found');
    const early = this.intercept(method, decodeURIComponent(tail.slice(1)));
    if (early) return early;
    if (tail.startsWith('/rules/') && !this.rules) return refused(403, NO_RULES);
    const route = this.routes.find((one) => one.method === method && one.pattern.test(tail));
    const names = route?.pattern.exec(tail)?.slice(1).map(decodeURIComponent) ?? [];
    return (
      route?.answer({ names, query: Object.fromEntries(url.searchParams), sent, url }) ?? refused(404, 'Not Found')
    );
  }
}
