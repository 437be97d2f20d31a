// A JSON file that a person keeps, with the line of each value.
import {
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser/lib/esm/main.js';
import { pasteFault, unfenced, withPlainSpaces } from '../support/syntax/pasted';
import { lineAt } from '../support/text';

export type Steps = readonly (string | number)[];

export interface JsonFile {
  /** Undefined when it cannot be read. */
  value: unknown;
  /** The line of a key or list item, or of its nearest parent that exists. */
  lineOf(steps: Steps): number;
  /** Why it is not JSON as it stands. A fence or a no-break space is read past, so there may be a value too. */
  fault?: { line: number; reason: string; fix: string };
}

const STRICT = 'Write JSON with no comments and no trailing commas.';

export function readJson(text: string): JsonFile {
  const unread = { value: undefined, lineOf: () => 1 };
  if (unfenced(text).trim() === '') {
    return { ...unread, fault: { line: 1, reason: 'the file is empty', fix: 'Fill it in, or remove it.' } };
  }
  const strict = parse(text);
  if ('value' in strict) return strict;
  const line = lineAt(text, strict.offset);
  const pasted = pasteFault(text, '', line);
  const reason = printParseErrorCode(strict.error).replace(/\B[A-Z]/g, ' $&');
  if (!pasted?.place) return { ...unread, fault: { line, reason: reason.toLowerCase(), fix: STRICT } };
  const meant = parse(withPlainSpaces(unfenced(text)));
  const fault = { line: pasted.place.line, reason: `it ${pasted.place.reason}`, fix: pasted.cure };
  return { ...('value' in meant ? meant : unread), fault };
}

function parse(text: string): JsonFile | Pick<ParseError, 'error' | 'offset'> {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  return errors[0] ?? { value: JSON.parse(text), lineOf: (steps) => lineAt(text, offsetOf(tree, steps)) };
}

function offsetOf(tree: Node | undefined, steps: Steps): number {
  const node = tree && findNodeAtLocation(tree, [...steps]);
  if (!node) return steps.length === 0 ? 0 : offsetOf(tree, steps.slice(0, -1));
  return node.parent?.type === 'property' ? node.parent.offset : node.offset;
}
