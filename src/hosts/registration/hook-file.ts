// Our entries in a JSON file of hooks that is the person's too. All else in it stays, byte for byte.
import { homedir } from 'node:os';
import { findNodeAtLocation, getNodeValue, type Node, parseTree, stripComments } from 'jsonc-parser/lib/esm/main.js';
import * as z from 'zod/mini';
import { parseJson, refuseGarbled, validate } from '../../policy/faults';
import { appendItem, indentUnit, removeItem } from '../../support/syntax/jsonc-edit';
import type { ClientName } from '../table';
import { isOurLine, servesHere } from './hook-line';

export interface HookFile {
  client: ClientName;
  /** From a checkout's root. */
  path: string;
  events: readonly string[];
  /** What runs the line, and the key that holds the line in it. */
  handler(): object;
  lineKey: string;
  /** Each handler stands in the `hooks` of a group. */
  isGrouped: boolean;
  /** What a file holds before any hook. */
  fresh?: object;
  allowsComments?: boolean;
}

const schema = z.looseObject({ hooks: z.optional(z.looseObject({})) });

/** Throws a Problem with the line for a text that the client could not read either. */
export function demandSound(text: string, file: HookFile, shownAs: string): void {
  const { value, source } = parseJson(file.allowsComments ? stripComments(text, ' ') : text, shownAs);
  // Written back, such a character would be lost.
  refuseGarbled(value, source);
  const lists = Object.fromEntries(file.events.map((event) => [event, z.optional(z.array(z.unknown()))]));
  validate(z.extend(schema, { hooks: z.optional(z.looseObject(lists)) }), value, source);
}

/** Ours go last: a client may know the hooks that a person has reviewed by their place in the list. */
export function withOurHooks(before: string | undefined, file: HookFile): string {
  if (before === undefined) return `${JSON.stringify({ ...file.fresh, hooks: entriesOf(file) }, null, 2)}\n`;
  let text = before;
  const json = (value: unknown) => JSON.stringify(value, null, indentUnit(text));
  for (const [event, list] of Object.entries(entriesOf(file))) {
    const [ours] = handlersIn(text, file, event);
    const [top, hooks, listed] = [[], ['hooks'], ['hooks', event]].map((path) => nodeAt(text, path));
    if (ours && !servesHere(file.client, ours.line, homedir()))
      text =
        text.slice(0, ours.node.offset) +
        JSON.stringify(file.handler()) +
        text.slice(ours.node.offset + ours.node.length);
    else if (ours) continue;
    else if (listed) text = appendItem(text, listed, json(list[0]));
    else if (hooks) text = appendItem(text, hooks, `"${event}": ${json(list)}`);
    else if (top) text = appendItem(text, top, `"hooks": ${json({ [event]: list })}`);
  }
  return text;
}

/** Undefined when nothing of the person's is left. */
export function withoutOurHooks(before: string, file: HookFile): string | undefined {
  let text = before;
  for (let ours = handlersIn(text, file)[0]; ours; ours = handlersIn(text, file)[0])
    text = removeItem(text, outermostOf(ours.node));
  return text !== before && text.replace(/\s/g, '') === JSON.stringify(file.fresh ?? {}) ? undefined : text;
}

/** The lines of ours that are registered, for one event or for any. */
export function ourLines(text: string | undefined, file: HookFile, event?: string): string[] {
  return handlersIn(text ?? '', file, event).map(({ line }) => line);
}

/** Whether every event reaches this person's copy of mault. */
export function isComplete(text: string | undefined, file: HookFile): boolean {
  return file.events.every((event) =>
    ourLines(text, file, event).some((line) => servesHere(file.client, line, homedir())),
  );
}

function entriesOf({ events, handler, isGrouped }: HookFile): Record<string, object[]> {
  return Object.fromEntries(events.map((event) => [event, [isGrouped ? { hooks: [handler()] } : handler()]]));
}

function nodeAt(text: string, path: string[]): Node | undefined {
  const top = parseTree(text);
  return top && findNodeAtLocation(top, path);
}

function handlersIn(text: string, file: HookFile, only?: string): { node: Node; line: string }[] {
  const events = (nodeAt(text, ['hooks'])?.children ?? []).map(({ children = [] }) => children);
  const entries = events.flatMap(([name, list]) => ((only ?? name?.value) === name?.value && list?.children) || []);
  const handlers = file.isGrouped
    ? entries.flatMap((group) => findNodeAtLocation(group, ['hooks'])?.children ?? [])
    : entries;
  return handlers.flatMap((node) => {
    const line: unknown = getNodeValue(node)?.[file.lineKey];
    return typeof line === 'string' && isOurLine(file.client, line) ? { node, line } : [];
  });
}

/** What holds nothing but this goes with it, up to the `hooks` of the file. */
function outermostOf(node: Node): Node {
  const { parent } = node;
  if (parent?.type === 'property') return outermostOf(parent);
  return parent?.parent && parent.children?.length === 1 ? outermostOf(parent) : node;
}
