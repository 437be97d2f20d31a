// What codex exec --json prints.
import { callTurn, isOutageStatus, PricelessReader, type Turn } from '../output';
import { type Fields, fieldsAt, listAt, stringAt, textAt } from '../payload';

const CUT_OFF =
  /usage limit|at capacity|high demand|stream disconnected|error sending request|connection failed|timed out/i;

export class CodexReader extends PricelessReader {
  /** A call is listed when it starts and when it ends, but some only when they end. */
  private readonly begun = new Set<unknown>();

  protected turnsOf(record: unknown): Turn[] {
    switch (textAt(record, 'type')) {
      case 'item.started':
        return this.callOf(fieldsAt(record, 'item'));
      case 'item.completed':
        return this.completed(fieldsAt(record, 'item'));
      case 'turn.completed': {
        const usage = fieldsAt(record, 'usage');
        this.tokens += (Number(usage.input_tokens) || 0) + (Number(usage.output_tokens) || 0);
        return [this.ending()];
      }
      case 'turn.failed': {
        const text = textAt(fieldsAt(record, 'error'), 'message') ?? 'the turn failed';
        const status = Number(/\bstatus:? (\d{3})\b/.exec(text)?.[1]);
        return [this.ending({ text, isOutage: status ? isOutageStatus(status) : CUT_OFF.test(text) })];
      }
      default:
        return [];
    }
  }

  private completed(item: Fields): Turn[] {
    if (item.type === 'agent_message') return [this.saying(textAt(item, 'text') ?? '')];
    if (item.type === 'error') return [{ kind: 'other', text: textAt(item, 'message') ?? '' }];
    const call = this.callOf(item);
    if (!this.begun.has(item.id)) return [];
    const parts = listAt(fieldsAt(item, 'result'), 'content').flatMap((part) => textAt(part, 'text') ?? []);
    const text = stringAt(item, 'aggregated_output') ?? textAt(fieldsAt(item, 'error'), 'message') ?? parts.join('\n');
    return [...call, { kind: 'result', text, failed: item.status === 'failed' || item.status === 'declined' }];
  }

  private callOf(item: Fields): Turn[] {
    const call = this.begun.has(item.id) ? undefined : describe(item);
    if (call) this.begun.add(item.id);
    return call ? [call] : [];
  }
}

function describe(item: Fields): Turn | undefined {
  switch (item.type) {
    case 'command_execution':
      return callTurn('Bash', { command: unwrapped(textAt(item, 'command') ?? '') });
    case 'file_change': {
      const changes = listAt(item, 'changes');
      return callTurn('apply_patch', { path: changes.map((change) => textAt(change, 'path')).join(' '), changes });
    }
    case 'mcp_tool_call':
      return callTurn(`mcp__${item.server}__${item.tool}`, item.arguments);
    case 'collab_tool_call':
      return callTurn(textAt(item, 'tool'), { description: item.prompt });
    case 'web_search':
      return callTurn('web_search', { query: item.query });
    default:
      return undefined;
  }
}

/** Without the shell that Codex puts round each command, where that takes no more than dropping its quotes. */
function unwrapped(line: string): string {
  const [, single, double, bare] = /^\S*sh -l?c (?:'([^']*)'|"([^"\\]*)"|([^\s'"]+))$/.exec(line) ?? [];
  return single ?? double ?? bare ?? line;
}
