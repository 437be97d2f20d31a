import type { Literal } from '../../code/outline';
import type { SourceFile } from '../../code/source-file';

/** A literal, the code that leads up to it, and the words of the name that it is given to. */
export interface Occurrence {
  file: SourceFile;
  value: string;
  lead: string;
  name: string;
  words: string[];
}

const MAY_MATTER = /:\/\/|^[v^~]?\d|:\d|^[\da-f]+:[\da-f:]+$/i;
const COMPARISON =
  /(?:[=!]==?|[<>]=?(?<!=>)|\b(?:case|when|in [[({][^\])}]*)|\.(?:starts?_?with|ends?_?with|has_?prefix|(?:trim|strip|remove)_?prefix|includes?|contains|equals|indexOf|replace\w*|g?sub|split)\??\((?:[\w.]+, )?)\s*$/i;
const COMPARED_AFTER = /^\s*(?:[=!]=|=>|\.(?:equals|length|len\(\))|(?:not )?in\b)/;
const NAMED = /([\w$-]+)["'\]]{0,2}\s*(?::[\w&<>[\]|.' ]+)?(?::?=>?\s*\{?|:)\s*\[?\s*$/;
/** The value shows a reader what to type. */
const EXAMPLE = /^(?:examples?|samples?|placeholder|hint|help|description|usage|mock|fake|dummy)$/;

const CONNECTS =
  /\b(?:fetch|axios|ky|got|get|post|put|patch|delete|request|urlopen|connect|dial|io|WebSocket|EventSource|\w*Client|baseUrl)(?:Async)?(?:<[^()]*>)?\(\(?\s*$/i;
const ENDPOINT = /^(?:api|endpoint|base|baseurl|backend|server|service|webhook|host|hostname)$/;

/** Undefined for a literal that cannot be an address, port or version. */
export function occurrenceOf(literal: Literal, file: SourceFile): Occurrence | undefined {
  const { value, offset, end } = literal;
  if (value.length < 2 || value.length > 2000 || !MAY_MATTER.test(value)) return undefined;
  const lead = file.text.slice(Math.max(0, offset - 120), offset);
  // Most literals are numbers, and a number can only be a port.
  if (/^\d+$/.test(value) && !/port|listen|bind|connect/i.test(lead)) return undefined;
  if (COMPARISON.test(lead) || COMPARED_AFTER.test(file.text.slice(end, end + 20))) return undefined;
  const name = NAMED.exec(lead)?.[1] ?? '';
  if (/^__\w*version__$|^mime-version$/i.test(name) || value === '0.0.0') return undefined;
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  if (words.some((word) => EXAMPLE.test(word)) || /\b(?:Doc|describe|example)\(\s*$/.test(lead)) return undefined;
  return { file, value, lead, name, words };
}

export function isConnectedTo({ lead }: Occurrence): boolean {
  return CONNECTS.test(lead);
}

/** The code connects to it, or names it as a place to connect to. */
export function isEndpoint(occurrence: Occurrence): boolean {
  return isConnectedTo(occurrence) || occurrence.words.some((word) => ENDPOINT.test(word));
}
