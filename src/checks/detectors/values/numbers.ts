// Versions, IP addresses and ports.
import { isEndpoint, type Occurrence } from './occurrence';

const PROTOCOL = /^(?:https?|ftps?|ssh|telnet|smtp|imap4?|pop3|nntp|ldaps?|dns|ntp|syslog)$/;
/** A bound, or the version of something else, which a release of this project does not change. */
const NOT_OURS =
  /^(?:min|max|minimum|maximum|required|supported|since|schema|protocol|format|spec|xml|http|tls|legacy|last|first|initial)$/;
/** The same everywhere: any, loopback, masks, multicast, link-local, networks, public resolvers and object identifiers. */
const FIXED_ADDRESS =
  /^(?:0|127|22[4-9]|2[3-5]\d|169\.254|2\.5)\.|\.0$|\.255$|^(?:8\.8\.[48]\.[48]|1\.[01]\.[01]\.1|9\.9\.9\.9|208\.67\.22\d\.22\d)$/;

const EMULATOR_HOST = '10.0.2.2';

/** Unless strict, none counts: it is nearly always that of a format, or kept in step with the manifest by a script. */
export function versionIn({ value, lead, words }: Occurrence, strict: boolean): string | undefined {
  // An attribute of markup gives the version of its format.
  if (!strict || words.some((word) => NOT_OURS.test(word)) || /<[a-z?][^<>]*\sversion=$/.test(lead)) return undefined;
  const isNamed = /^(?:version|ver)$/.test(words.at(-1) ?? '');
  if (isNamed) return /^[v^~]?\d+(?:\.\d+){1,3}(?:[-+][\w.]+)?$/.exec(value)?.[0];
  const isSet = /(?:=|\.version\()\s*$/.test(lead);
  return isSet ? /^v?\d{1,3}\.\d{1,3}\.\d{1,3}(?:-[\w.]+)?$/.exec(value)?.[0] : undefined;
}

export function addressIn(occurrence: Occurrence, strict: boolean): string | undefined {
  const { value, words } = occurrence;
  if (!strict && !isEndpoint(occurrence) && words.at(-1) !== 'ip') return undefined;
  if (!strict && (value === EMULATOR_HOST || isInRecord(occurrence))) return undefined;
  if (words.some((word) => /^(?:oid|section|version|mask|netmask)$/.test(word))) return undefined;
  if (/^(?:[23][\da-f]{3}|f[cd][\da-f]{2}):(?=.*::|(?:.*:){6})[\da-f:]+[\da-f]$/i.test(value)) return value;
  const address = /^((?:\d{1,3}\.){3}\d{1,3})(?::\d+)?$/.exec(value)?.[1];
  if (!address || FIXED_ADDRESS.test(address)) return undefined;
  return address.split('.').every((part) => Number(part) < 256) ? value : undefined;
}

/** A row of sample data, such as a log entry. */
function isInRecord({ name, lead }: Occurrence): boolean {
  return /ip/i.test(name) && /[[,]\s*\{[^{}\n]*$/.test(lead);
}

export function portIn(occurrence: Occurrence, strict: boolean): string | undefined {
  const { value, lead, words } = occurrence;
  const isListening =
    /(?:\.listen|Listen\w*(?:\("tcp\d?",)?|Listener::bind|ServerSocket|\.(?:bind|connect)\(\([^()]*,)\(?\s*$/.test(
      lead,
    );
  const host =
    isListening || words.includes('addr')
      ? '[\\w.-]*'
      : 'localhost|0\\.0\\.0\\.0|127\\.0\\.0\\.1|[a-z][\\w.-]+\\.(?:com|net|org|io|local|internal)';
  const withHost = new RegExp(`^(?:${host}):(\\d{2,5})$`).exec(value)?.[1];
  if (words.some((word) => /^(?:min|max|remote)$/.test(word))) return undefined;
  if (!strict && !isListening && !isListenedOn(occurrence)) return undefined;
  // The port of someone else's service, or the web's own.
  if (!strict && (/\.connect\(\([^()]*$/.test(lead) || /^(?:80|443)$/.test(value))) return undefined;
  if (withHost) return withHost;
  const isNamed = words.at(-1) === 'port' || words.slice(-2).join(' ') === 'port number';
  // FTP_PORT = 21 is the protocol's own number.
  if (Number(value) < 1024 && PROTOCOL.test(words[0] ?? '')) return undefined;
  // A Python socket's listen(128) sets its backlog.
  const isPort = isNamed || (isListening && (Number(value) > 1024 || value === '80' || value === '443'));
  return isPort && /^\d{2,5}$/.test(value) && Number(value) < 65_535 ? value : undefined;
}

/** A variable that the file goes on to listen on. */
function isListenedOn({ name, file }: Occurrence): boolean {
  return /^\w+$/.test(name) && new RegExp(`(?:\\.listen|ListenAndServe|ServerSocket)\\(${name}\\b`).test(file.code);
}
