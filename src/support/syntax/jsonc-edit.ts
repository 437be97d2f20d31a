// The library's own edits reformat the lines around them and can drop comments. These two undo each other exactly.
// Its UMD build loads its parts at run time, which a bundle cannot do.
import { createScanner, type Node } from 'jsonc-parser/lib/esm/main.js';

/** Adds `item` at the end of an array or object, in the file's own indentation and line ends. */
export function appendItem(text: string, parent: Node, item: string): string {
  const close = parent.offset + parent.length - 1;
  const at = text.slice(0, close).replace(/[ \t\r\n]+$/, '').length;
  const last = parent.children?.at(-1);
  const indent = indentAt(text, parent.offset) + indentUnit(text);
  const lines = `\n${item}`.replaceAll('\n', (text.includes('\r\n') ? '\r\n' : '\n') + indent);
  if (!last) return text.slice(0, at) + lines + text.slice(at);
  if (commaAfter(text, last) !== undefined) return `${text.slice(0, at)}${lines},${text.slice(at)}`;
  return `${text.slice(0, endOf(last))},${text.slice(endOf(last), at)}${lines}${text.slice(at)}`;
}

export function removeItem(text: string, item: Node): string {
  const siblings = item.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(item) - 1];
  const comma = commaAfter(text, item) ?? (previous && commaAfter(text, previous));
  const before = text.slice(0, item.offset).replace(/[ \t\r\n]+$/, '');
  // A line comment just above must keep its line end, or it would swallow what follows the item.
  const isSwallowed = /\/\/.*$/.test(before) && !/^,?[ \t]*\r?\n/.test(text.slice(endOf(item)));
  const start = isSwallowed ? item.offset : before.length;
  if (comma === undefined) return text.slice(0, start) + text.slice(endOf(item));
  if (comma < start) return text.slice(0, comma) + text.slice(comma + 1, start) + text.slice(endOf(item));
  return text.slice(0, start) + text.slice(endOf(item), comma) + text.slice(comma + 1);
}

export function indentUnit(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}
