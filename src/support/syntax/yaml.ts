import { constructFromEvents, EVENT_ID, type Event, getScalarValue, parseEvents, YAMLException } from 'js-yaml';
import { Problem } from '../problem';
import { lineAt } from '../text';
import { pasteFault, readPasted } from './pasted';

interface YamlDocument {
  /** Undefined for a file that holds nothing but comments. */
  value: unknown;
  /** The line of a key or list item, or of its nearest parent that exists. */
  lineOf(path: readonly PropertyKey[]): number;
}

const MAX_ALIASES = 200;

/** For a file of ours that a person keeps, which may have been pasted from a page or a chat. */
export function parseTypedYaml(text: string, file: string): YamlDocument {
  return readPasted(text, (meant) => parseYaml(meant, file));
}

/** Throws a Problem with the line when `text` is not one YAML document. */
export function parseYaml(text: string, file: string): YamlDocument {
  try {
    const events = parseEvents(text, {});
    refuseLoops(events, text, file);
    const documents = constructFromEvents(events, { source: text, maxAliases: MAX_ALIASES });
    const [value, second] = documents.filter((document) => document !== null);
    if (second !== undefined) throw Problem.at(file, 1, 'holds several YAML documents', 'Join them into one.');
    return { value, lineOf: (path) => lineAt(text, offsetOf(path, events, text)) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const key = /^[^:\n]*/.exec(text.slice(error.mark?.position))?.[0];
    const cure = error.reason.startsWith('duplicated')
      ? `The key ${key} stands twice. Delete this one, and move what is under it to the first.`
      : 'Correct that line: indent with spaces, and quote a value that starts with * ! & @ or holds ": ".';
    const line = (error.mark?.line ?? 0) + 1;
    throw pasteFault(text, file, line) ?? Problem.at(file, line, `not valid YAML: ${error.reason}`, cure);
  }
}

/** An alias inside the value that it names gives a value without end, which no reader could walk. */
function refuseLoops(events: readonly Event[], text: string, file: string): void {
  const open: Event[] = [];
  const anchors = new Map<string, Event>();
  for (const event of events) {
    const name = 'anchorStart' in event ? text.slice(event.anchorStart, event.anchorEnd) : '';
    if (event.type === EVENT_ID.POP) open.pop();
    else if (event.type === EVENT_ID.ALIAS) {
      if (!open.some((one) => one === anchors.get(name))) continue;
      const line = lineAt(text, event.anchorStart);
      throw Problem.at(file, line, `*${name} stands inside the value that it names`, 'Write that value out.');
    } else {
      if (name) anchors.set(name, event);
      if (event.type !== EVENT_ID.SCALAR) open.push(event);
    }
  }
}

function offsetOf(path: readonly PropertyKey[], events: readonly Event[], text: string): number {
  let node = 1;
  let offset = 0;
  for (const step of path) {
    const isMap = events[node]?.type === EVENT_ID.MAPPING;
    const children = childrenOf(node, events);
    const at = children.findIndex((child, index) => {
      const event = events[child];
      if (!isMap) return index === step;
      return index % 2 === 0 && event?.type === EVENT_ID.SCALAR && getScalarValue(text, event) === String(step);
    });
    const [start, value] = [children[at], children[isMap ? at + 1 : at]];
    if (start === undefined || value === undefined) break;
    offset = Math.max(offset, startOf(events[start]));
    node = value;
  }
  return offset;
}

function childrenOf(node: number, events: readonly Event[]): number[] {
  const opens = (event?: Event) => event?.type === EVENT_ID.MAPPING || event?.type === EVENT_ID.SEQUENCE;
  const children: number[] = [];
  for (let at = node + 1, depth = opens(events[node]) ? 1 : 0; depth > 0 && at < events.length; at++) {
    if (events[at]?.type === EVENT_ID.POP) depth--;
    else if (depth === 1) children.push(at);
    if (opens(events[at])) depth++;
  }
  return children;
}

function startOf(event: Event | undefined): number {
  if (event?.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event?.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event && 'start' in event ? event.start : 0;
}
