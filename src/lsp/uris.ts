import { URI } from 'vscode-uri';
import { attempt } from '../support/attempt';
import { HOST_STYLE, type PathStyle, portable, rootOf } from '../support/paths';

/** Undefined for a text that is no file and has no place to become one, such as a diff or a scratch buffer. */
export function pathOf(uri: string, style: PathStyle = HOST_STYLE): string | undefined {
  const { scheme = '', authority = '', path = '' } = attempt(() => URI.parse(uri, true)) ?? {};
  if (scheme !== 'file' && scheme !== 'untitled') return undefined;
  const host = authority === 'localhost' ? '' : authority;
  if (host && !style.windows) return undefined;
  const spelt = portable(host ? `//${host}${path}` : style.windows ? path.replace(/^\/(?=[a-z]:)/i, '') : path, style);
  const root = rootOf(spelt, style);
  return root ? root + spelt.slice(root.length).replace(/\/+$/, '') : undefined;
}

/** Leaves the colon of a drive as it is, which every editor reads. */
export function uriOf(path: string): string {
  return URI.file(path)
    .toString()
    .replace(/^(file:\/\/\/[a-z])%3A/, '$1:');
}
