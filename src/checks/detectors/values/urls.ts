import { INTERPOLATION } from '../../code/outline';
import { isOfOneDeployment, isStandIn, isThirdParty, namesNoPlace } from './hosts';
import { isConnectedTo, isEndpoint, type Occurrence } from './occurrence';

const URL =
  /^(?:(?:curl|wget|git clone)\b.*?\s["']?)?((https?|wss?|s?ftp|grpcs?|tcp|postgres(?:ql)?|mysql|mongodb(?:\+srv)?|rediss?|amqps?|nats|smtps?|ldaps?|jdbc:\w+)(?:\+\w+)?:\/\/(?:[^\s/@]*@)?([^\s/?#:]+)(:[^\s/?#]*)?\S*)$/i;

const FOR_READERS =
  /^(?:href|to|docs?|documentation|homepage|website|links?|see|learn|more|xmlns|ns|namespace|schema|license|repo|repository|issues?|bugs?|changelog|support|forum|faq|terms|privacy|content|canonical|referr?er)$/;
const SHOWS =
  /\b(?:window\.open|open(?:_?(?:External|Url|Link|Browser|new\w*))?|launchUrl|browse|link_to|print\w*|puts|echo|log|info|warn)!?[( ]\s*(?:Uri\.parse\(|"[^"]*", )?$|\+\s*$/i;

interface Address {
  host: string;
  /** With its colon. */
  port: string | undefined;
  isWeb: boolean;
}

/** Credentials and the query are left out, since the finding is printed. */
export function urlIn(occurrence: Occurrence, strict: boolean): string | undefined {
  const [, url, scheme = '', host = '', port] = URL.exec(occurrence.value) ?? [];
  const hasFixedHost = /^\[?\w[^{%$]*$/.test(host) || /\}[\w-]*\.[\w-]+\.\w/.test(host);
  if (!url || !hasFixedHost || namesNoPlace(host) || isOnlyParsed(occurrence, port)) return undefined;
  if (!strict && (host.includes(INTERPOLATION) || isOneOfOrigins(occurrence))) return undefined;
  const address = { host, port, isWeb: /^https?$/i.test(scheme) };
  if (!(isOfOneDeployment(host) ? isFixedPlace(address, occurrence) : isOwnService(address, occurrence, strict)))
    return undefined;
  return url
    .replace(/\/\/[^/]*@/, '//')
    .replace(/[?#].*/, '')
    .replaceAll(INTERPOLATION, '…');
}

/** A bare name is a place only with its port. If that is given elsewhere it can differ, and 0 or `port` is a stand-in. */
function isFixedPlace({ host, port, isWeb }: Address, occurrence: Occurrence): boolean {
  if (SHOWS.test(occurrence.lead) && !/open/i.test(occurrence.lead.slice(-20))) return false;
  if (host.includes('.') && !/^(?:127\.0\.0\.1|0\.0\.0\.0)$/.test(host)) return true;
  if (port !== undefined) return /^:[1-9]\d*$/.test(port);
  return host !== 'host' && (!isWeb || isConnectedTo(occurrence));
}

/** Unless strict, a public site of an unknown owner is taken for a third party's: in good projects it nearly always is. */
function isOwnService({ host, isWeb }: Address, occurrence: Occurrence, strict: boolean): boolean {
  if (isForReaders(occurrence) || isThirdParty(host, occurrence.file)) return false;
  return strict || !isWeb || (isStandIn(host) && (/^api[.-]/.test(host) || isEndpoint(occurrence)));
}

/** A list of the origins that may call names those of every environment at once. */
function isOneOfOrigins({ value, file }: Occurrence): boolean {
  const isOrigin = /^https?:\/\/[^/]+\/?$/.test(value);
  const lists = isOrigin
    ? (file.text.match(/(?:["']https?:\/\/[^"'\s]+["']\s*,\s*(?:(?:\/\/|#).*\s*)?)+["']https?:[^"'\s]+/g) ?? [])
    : [];
  return /cors|origin/i.test(file.text) && lists.some((list) => list.includes(value));
}

function isForReaders(occurrence: Occurrence): boolean {
  const { lead, words, value } = occurrence;
  const isPage =
    /\/(?:docs?|help|wiki|blog|issues|faq|guides?|manual)(?:\/|$)|#[a-z]/.test(value) && !isConnectedTo(occurrence);
  return isPage || SHOWS.test(lead) || words.some((word) => FOR_READERS.test(word));
}

/** new URL(path, 'http://localhost') only parses the path. */
function isOnlyParsed({ value, lead }: Occurrence, port: string | undefined): boolean {
  const isDummy = /^\w+:\/\/(?:\w+|example\.\w+|\w+\.(?:example|test|local))\/?$/.test(value);
  return isDummy && port === undefined && /URL\((?:(?:[^()]|\([^()]*\))*,)?\s*$/i.test(lead);
}
