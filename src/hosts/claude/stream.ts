// What Claude Code prints with --output-format stream-json: one JSON record a line.
import { tryJson } from '../../state/stored';
import { isMap } from '../../support/objects';
import { fieldsAt, listAt, stringAt, textAt } from '../payload';
import { readClientResult } from './launch';

/** One step of a conversation. `other` is a line that is no JSON, such as one that a crash cut short. */
export type Turn = { isSubagent?: true } & (
  | { kind: 'agent' | 'user' | 'other'; text: string }
  | { kind: 'call'; tool: string; text: string; input: unknown }
  | { kind: 'result'; text: string; failed: boolean }
  | { kind: 'end'; text: string; failed: boolean; costUsd?: number }
);

/** The input that says most about a call is the first of these that it has. */
const SUBJECTS = ['command', 'file_path', 'notebook_path', 'pattern', 'url', 'query', 'skill', 'description', 'path'];
const TOKEN_COUNTS = ['input_tokens', 'cache_creation_input_tokens', 'cache_read_input_tokens', 'output_tokens'];

export class StreamReader {
  /** By message, since each block of one repeats its count. */
  private readonly counts = new Map<string, number>();

  /** Read and written so far. The client names a price only when it ends. */
  get tokens(): number {
    return [...this.counts.values()].reduce((sum, count) => sum + count, 0);
  }

  read(line: string): Turn[] {
    const value = tryJson(line);
    if (value === undefined) return line.trim() ? [{ kind: 'other', text: line }] : [];
    return [value].flat().flatMap((record) => this.turnsOf(record));
  }

  /** A whole file. An earlier release's is one value: the result, or a list that ends with it. */
  readAll(text: string): Turn[] {
    return (tryJson(text) === undefined ? text.split('\n') : [text]).flatMap((line) => this.read(line));
  }

  private turnsOf(record: unknown): Turn[] {
    const type = textAt(record, 'type');
    const result = type === 'result' && readClientResult(JSON.stringify(record));
    if (result) return [{ kind: 'end', text: result.text, failed: result.failed, costUsd: result.costUsd }];
    if (type !== 'assistant' && type !== 'user') return [];
    const message = fieldsAt(record, 'message');
    const id = textAt(message, 'id');
    const usage = fieldsAt(message, 'usage');
    const count = TOKEN_COUNTS.reduce((sum, key) => sum + (Number(usage[key]) || 0), 0);
    if (id) this.counts.set(id, count);
    const turns = blocksOf(message).flatMap((block) => turnOf(block, type === 'user' ? 'user' : 'agent') ?? []);
    return textAt(record, 'parent_tool_use_id') ? turns.map((turn) => ({ ...turn, isSubagent: true })) : turns;
  }
}

function blocksOf(holder: unknown): unknown[] {
  const text = stringAt(holder, 'content');
  return text === undefined ? listAt(holder, 'content') : [{ type: 'text', text }];
}

function turnOf(block: unknown, speaker: 'agent' | 'user'): Turn | undefined {
  if (!isMap(block)) return undefined;
  if (block.type === 'tool_use') {
    const input = fieldsAt(block, 'input');
    const subject = SUBJECTS.map((key) => textAt(input, key)).find(Boolean) ?? JSON.stringify(input);
    return { kind: 'call', tool: textAt(block, 'name') ?? 'tool', text: subject, input };
  }
  if (block.type === 'tool_result') {
    const parts = blocksOf(block).map((part) => stringAt(part, 'text') ?? `[${textAt(part, 'type')}]`);
    return { kind: 'result', text: parts.join('\n'), failed: block.is_error === true };
  }
  const text = block.type === 'text' ? textAt(block, 'text') : undefined;
  return text ? { kind: speaker, text } : undefined;
}
