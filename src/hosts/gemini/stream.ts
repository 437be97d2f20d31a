// What Gemini CLI prints with --output-format stream-json.
import { isMap } from '../../support/objects';
import { type ClientResult, callTurn, isOutageStatus, PricelessReader, type Turn } from '../output';
import { fieldsAt, stringAt, textAt } from '../payload';

const CUT_OFF = /quota|rate limit|overloaded|high demand|fetch failed|timed? ?out/i;

export class GeminiReader extends PricelessReader {
  /** The agent's words come in pieces, which are added to the turn that the first one made. */
  private open: { text: string } | undefined;

  protected turnsOf(record: unknown): Turn[] {
    if (!isMap(record)) return [];
    const text = stringAt(record, 'content') ?? '';
    if (record.type === 'message' && record.role === 'assistant') return this.piece(text);
    this.open = undefined;
    const complaint = textAt(fieldsAt(record, 'error'), 'message');
    switch (record.type) {
      case 'message':
        return [{ kind: 'user', text }];
      case 'tool_use':
        return [callTurn(textAt(record, 'tool_name'), record.parameters)];
      case 'tool_result':
        return [
          { kind: 'result', text: complaint ?? stringAt(record, 'output') ?? '', failed: record.status === 'error' },
        ];
      case 'error':
        return [{ kind: 'other', text: textAt(record, 'message') ?? '' }];
      case 'result': {
        this.tokens = Number(fieldsAt(record, 'stats').total_tokens) || 0;
        const fault = { text: complaint ?? 'it failed', isOutage: CUT_OFF.test(complaint ?? '') };
        return [this.ending(record.status === 'success' ? undefined : fault)];
      }
      default:
        return [];
    }
  }

  private piece(text: string): Turn[] {
    if (this.open) {
      this.open.text += text;
      return [];
    }
    const turn = this.saying(text);
    this.open = turn;
    return [turn];
  }
}

/** The API's status is nowhere in the text, but Gemini exits with it, of which a process keeps the low byte. */
export function readGeminiResult(stdout: string, exitCode: number | undefined): ClientResult | undefined {
  const result = new GeminiReader().resultOf(stdout);
  const isOutage = result?.text.startsWith('[API Error') && exitCode !== undefined && isOutageStatus(exitCode + 256);
  return result && isOutage ? { ...result, outage: {} } : result;
}
