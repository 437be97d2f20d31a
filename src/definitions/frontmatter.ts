import { isMap } from '../support/objects';
import { isProblem } from '../support/problem';
import { parseYaml } from '../support/syntax/yaml';
import type { Edit, Flaw } from './flaw';
import { DASHES, mendSpaces } from './pasted';

export type Fields = Record<string, unknown>;

export interface Frontmatter {
  /** Undefined when there is no frontmatter, or when it cannot be understood. */
  fields?: Fields;
  flaws: Flaw[];
  /** The line of the closing `---`; 0 when there is none. */
  end: number;
  lineOf(path: readonly PropertyKey[]): number;
}

type Parsed = { value: unknown; lineOf: Frontmatter['lineOf'] } | { line: number; reason: string; fix?: string };

const ENTRY = /^([\w-]+):(?:[ \t]+(.*))?$/;
/** Fields whose value is free text, so that quoting it cannot change what was meant. */
const FREE_TEXT = /description|hint|prompt|when|message|compatibility|license/i;

export function opensFrontmatter(lines: readonly string[]): boolean {
  return DASHES.test(lines[0] ?? '');
}

/**
 * Reads all that Claude Code reads, which is more than YAML allows; `flaws` says where the two part.
 * `start` is the index of the opening `---`.
 */
export function readFrontmatter(lines: readonly string[], start = 0): Frontmatter {
  const none = { flaws: [], end: 0, lineOf: () => 1 };
  if (!DASHES.test(lines[start] ?? '')) return none;
  const close = lines.findIndex((line, at) => at > start && DASHES.test(line));
  if (close === -1) return none;
  const end = close + 1;
  // Blank lines stand in for the opening, so that YAML's line numbers are the file's.
  const block = lines.slice(0, close).fill('', 0, start + 1);
  const flaws = mendSpaces(block);
  const strict = parse(block);
  if ('reason' in strict) flaws.push(...mend(block));
  const parsed = 'reason' in strict ? parse(block) : strict;
  if ('reason' in parsed) {
    const mendable = flaws.filter(({ edit }) => edit);
    return { ...none, end, flaws: [...mendable, parsed].map((flaw) => ({ ...flaw, tolerated: false })) };
  }
  const fields = parsed.value ?? {};
  if (isMap(fields)) return { fields, flaws, end, lineOf: parsed.lineOf };
  return { ...none, end, flaws: [{ line: start + 2, reason: 'it is not a map of fields', tolerated: false }] };
}

function parse(lines: readonly string[]): Parsed {
  try {
    return parseYaml(`${lines.join('\n')}\n`, '');
  } catch (error) {
    if (!isProblem(error) || !error.place) throw error;
    const reason = error.place.reason.replace(/^not valid YAML: /, '');
    const fix = reason === error.place.reason ? error.cure : undefined;
    return { line: Math.min(error.place.line, lines.length), reason, fix };
  }
}

/** Rewrites in place, line for line, each top-level entry that a simple change makes valid. */
function mend(block: string[]): Flaw[] {
  const starts = block.flatMap((line, at) => (ENTRY.test(line) ? [at] : []));
  const keys = starts.map((at) => ENTRY.exec(block[at] ?? '')?.[1] ?? '');
  const flaws: Flaw[] = [];
  for (const [index, start] of starts.entries()) {
    const entry = block.slice(start, starts[index + 1]);
    const again = starts[keys.indexOf(keys[index] ?? '', index + 1)];
    if (again !== undefined) {
      block.fill('', start, start + entry.length);
      flaws.push({ line: again + 1, reason: `${keys[index]} is given twice`, tolerated: true });
      continue;
    }
    const flaw = mendEntry(entry, start + 1);
    if (!flaw) continue;
    const { edit, ...found } = flaw;
    const isFaithful = flaw.tolerated || FREE_TEXT.test(keys[index] ?? '');
    // In quotes, a broken list of tools would pass for a list of other tools.
    if (!isFaithful && /tools/i.test(keys[index] ?? '')) continue;
    block.splice(start, edit.count, ...edit.lines);
    flaws.push(isFaithful ? flaw : found);
  }
  return flaws;
}

function mendEntry(entry: string[], line: number): (Flaw & { edit: Edit }) | undefined {
  const failure = parse(entry);
  if (!('reason' in failure)) return undefined;
  const spaced = entry.map((text) => text.replace(/^\t+/, (tabs) => '  '.repeat(tabs.length)));
  if (!('reason' in parse(spaced))) {
    const edit = { line, count: entry.length, lines: spaced };
    return { line: line + failure.line - 1, reason: 'it is indented with a tab', tolerated: true, edit };
  }
  const [, key = '', typed = ''] = ENTRY.exec(entry[0] ?? '') ?? [];
  const value = typed.trimEnd();
  const count = entry.findLastIndex((text) => !/^\s*(?:#|$)/.test(text)) + 1;
  // A quote left open, a block scalar or an alias is a fault of another kind.
  if (!value || /^["']|^[|>][+-]?$|^\*[\w-]+$/.test(value)) return undefined;
  const lines = quoted(key, value, spaced.slice(1, count));
  if (!lines) return undefined;
  const tolerated = count === 1 && (FREE_TEXT.test(key) || !/^[[{]/.test(value));
  return { line, reason: `the value of ${key} needs quotes`, tolerated, edit: { line, count, lines } };
}

/** The entry with its text in double quotes; undefined when the lines below may be more than text that runs on. */
function quoted(key: string, value: string, below: string[]): string[] | undefined {
  const escaped = (text: string) => text.replace(/["\\]/g, '\\$&');
  if (below.length === 0) {
    // "fixes #12" is prose; only a # that stands alone starts a comment.
    const comment = / +# .*$/.exec(value)?.[0] ?? '';
    return [`${key}: "${escaped(value.slice(0, value.length - comment.length))}"${comment}`];
  }
  if (!FREE_TEXT.test(key) || below.some((text) => /^\S|^\s+(?:#|[a-z][\w-]*:(?:\s|$))/.test(text))) return undefined;
  return `${key}: "${escaped([value, ...below].join('\n').trimEnd())}"`.split('\n');
}
