// What Claude Code prints with --output-format stream-json: one JSON record a line.
import { isMap } from '../../support/objects';
import { callTurn, OutputReader, type Turn } from '../output';
import { fieldsAt, listAt, stringAt, textAt } from '../payload';
import { readClientResult } from './result';

const TOKEN_COUNTS = ['input_tokens', 'cache_creation_input_tokens', 'cache_read_input_tokens', 'output_tokens'];

export class StreamReader extends OutputReader {
  /** By message, since each block of one repeats its count. */
  private readonly counts = new Map<string, number>();

  get tokens(): number {
    return [...this.counts.values()].reduce((sum, count) => sum + count, 0);
  }

  protected turnsOf(record: unknown): Turn[] {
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
  if (block.type === 'tool_use') return callTurn(textAt(block, 'name'), fieldsAt(block, 'input'));
  if (block.type === 'tool_result') {
    const parts = blocksOf(block).map((part) => stringAt(part, 'text') ?? `[${textAt(part, 'type')}]`);
    return { kind: 'result', text: parts.join('\n'), failed: block.is_error === true };
  }
  const text = block.type === 'text' ? textAt(block, 'text') : undefined;
  return text ? { kind: speaker, text } : undefined;
}
