// Versions, IP addresses and ports.
import { familyOf } from '../../code/languages';
import { isEndpoint, type Sighting } from './sighting';

const PROTOCOL = /^(?:https?|ftps?|ssh|telnet|smtp|imap4?|pop3|nntp|ldaps?|dns|ntp|syslog)$/;
/** A bound, or the version of something else, which a release of this project does not change. */
const NOT_OURS =
  /^(?:min|max|minimum|maximum|required|supported|since|schema|protocol|format|spec|xml|http|tls|legacy|last|first|initial)$/;
/** The same everywhere: any, loopback, masks, multicast, link-local, networks, public resolvers and object identifiers. */
const FIXED_ADDRESS =
  /^(?:0|127|22[4-9]|2[3-5]\d|169\.254|2\.5)\.|\.0$|\.255$|^(?:8\.8\.[48]\.[48]|1\.[01]\.[01]\.1|9\.9\.9\.9|208\.67\.22\d\.22\d)$/;

export function versionIn({ value, lead, words, file }: Sighting, strict: boolean): string | undefined {
  // Elsewhere a constant is often the one place that has the release number.
  if (!strict && !/^(?:javascript|rust)$/.test(familyOf(file.path) ?? '')) return undefined;
  // An attribute of markup gives the version of its format.
  if (words.some((word) => NOT_OURS.test(word)) || /<[a-z?][^<>]*\sversion=$/.test(lead)) return undefined;
  const isNamed = /^(?:version|ver)$/.test(words.at(-1) ?? '');
  const release = /^v?\d{1,3}\.\d{1,3}\.\d{1,3}(?:-[\w.]+)?$/.exec(value)?.[0];
  if (/\.version\(\s*$/.test(lead)) return release;
  if (!strict)
    return isNamed && words.slice(0, -1).every((word) => /^(?:app|cli|api|current)$/.test(word)) ? release : undefined;
  if (isNamed) return /^[v^~]?\d+(?:\.\d+){1,3}(?:[-+][\w.]+)?$/.exec(value)?.[0];
  return /=\s*$/.test(lead) ? release : undefined;
}

export function addressIn(sighting: Sighting, strict: boolean): string | undefined {
  const { value, words } = sighting;
  if (!strict && !isEndpoint(sighting) && words.at(-1) !== 'ip') return undefined;
  if (words.some((word) => /^(?:oid|section|version|mask|netmask)$/.test(word))) return undefined;
  if (/^(?:[23][\da-f]{3}|f[cd][\da-f]{2}):(?=.*::|(?:.*:){6})[\da-f:]+[\da-f]$/i.test(value)) return value;
  const address = /^((?:\d{1,3}\.){3}\d{1,3})(?::\d+)?$/.exec(value)?.[1];
  if (!address || FIXED_ADDRESS.test(address)) return undefined;
  return address.split('.').every((part) => Number(part) < 256) ? value : undefined;
}

export function portIn(sighting: Sighting, strict: boolean): string | undefined {
  const { value, lead, words } = sighting;
  const isListening = /(?:\.listen|Listen\w*|ServerSocket|\.(?:bind|connect)\(\([^()]*,)\(?\s*$/.test(lead);
  const host =
    isListening || words.includes('addr')
      ? '[\\w.-]*'
      : 'localhost|0\\.0\\.0\\.0|127\\.0\\.0\\.1|[a-z][\\w.-]+\\.(?:com|net|org|io|local|internal)';
  const withHost = new RegExp(`^(?:${host}):(\\d{2,5})$`).exec(value)?.[1];
  if (words.some((word) => /^(?:min|max|remote)$/.test(word))) return undefined;
  if (withHost) return withHost;
  const isNamed = words.at(-1) === 'port' || words.slice(-2).join(' ') === 'port number';
  // FTP_PORT = 21 is the protocol's own number. So is most any port that nothing here listens on.
  const isStandard = strict ? Number(value) < 1024 && PROTOCOL.test(words[0] ?? '') : !isListenedOn(sighting);
  if (isStandard && !isListening) return undefined;
  // A Python socket's listen(128) sets its backlog.
  const isPort = isNamed || (isListening && (Number(value) > 1024 || value === '80' || value === '443'));
  return isPort && /^\d{2,5}$/.test(value) && Number(value) < 65_535 ? value : undefined;
}

function isListenedOn({ lead, file }: Sighting): boolean {
  return (
    /\b(?:run|serve|listen)\([^()]*$/.test(lead) ||
    /(?:\.listen|ListenAndServe|ServerSocket)\([^\n,]*port/i.test(file.code)
  );
}
