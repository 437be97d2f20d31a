// One exchange with GitHub, through the gh command, which knows the login, the host and the proxy.

import { tryJson } from '../../../state/stored';
import { loadExeca } from '../../../support/execa';
import { timeFor } from '../../deadline';
import { type Reply, unreachable } from './replies';

export type Method = 'GET' | 'POST' | 'PATCH' | 'PUT' | 'DELETE';

export interface Request {
  host: string | undefined;
  method: Method;
  endpoint: string;
  body?: object;
  etag?: string;
}

/** Later versions no longer say which commit a pull request was merged as. */
const API_VERSION = '2022-11-28';
const REQUEST_MS = 30_000;
const QUIET = { NO_COLOR: '1', CLICOLOR_FORCE: '0', GH_FORCE_TTY: '', GH_DEBUG: '', GH_NO_UPDATE_NOTIFIER: '1' };

export async function exchange({ host, method, endpoint, body, etag }: Request): Promise<Reply> {
  const args = [
    ['api', '--include', '--method', method, endpoint],
    ['--header', `X-GitHub-Api-Version: ${API_VERSION}`],
    etag ? ['--header', `If-None-Match: ${etag}`] : [],
    host ? ['--hostname', host] : [],
    body ? ['--input', '-'] : [],
  ];
  const input = body ? JSON.stringify(body) : '';
  const options = { input, env: QUIET, reject: false, timeout: timeFor(REQUEST_MS), killSignal: 'SIGKILL' } as const;
  const execa = await loadExeca();
  const result = await execa('gh', args.flat(), options);
  const reply = result.timedOut ? undefined : parseReply(result.stdout ?? '');
  if (!reply) throw unreachable(result);
  return reply;
}

function parseReply(output: string): Reply | undefined {
  const [, status, head = '', text = ''] = /^HTTP\/\S+ (\d{3})(.*?)(?:\r?\n\r?\n(.*)|\s*)$/s.exec(output) ?? [];
  if (!status) return undefined;
  const lines = [...head.matchAll(/^([\w-]+): (.*?)\r?$/gm)];
  const headers = new Map(lines.map(([, name = '', value = '']) => [name.toLowerCase(), value]));
  return { status: Number(status), headers, body: tryJson(text) };
}
