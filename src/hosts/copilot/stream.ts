// What Copilot CLI prints with --output-format json.
import { isMap } from '../../support/objects';
import { callTurn, isOutageStatus, PricelessReader, type Turn } from '../output';
import { type Fields, fieldsAt, stringAt, textAt } from '../payload';

const CUT_OFF = /rate_limit|connect|timed? ?out/i;

export class CopilotReader extends PricelessReader {
  private fault: { text: string; isOutage: boolean } | undefined;

  protected turnsOf(record: unknown): Turn[] {
    const data = fieldsAt(record, 'data');
    const isSubagent = Boolean(textAt(record, 'agentId') ?? textAt(data, 'parentToolCallId'));
    const turn = this.turnOf(record, data, isSubagent);
    return turn ? [isSubagent ? { ...turn, isSubagent } : turn] : [];
  }

  private turnOf(record: unknown, data: Fields, isSubagent: boolean): Turn | undefined {
    const text = textAt(data, 'content');
    switch (textAt(record, 'type')) {
      case 'user.message':
        return { kind: 'user', text: text ?? '' };
      case 'assistant.message':
        if (!text) return undefined;
        return isSubagent ? { kind: 'agent', text } : this.saying(text);
      case 'tool.execution_start':
        return callTurn(textAt(data, 'toolName'), data.arguments);
      case 'tool.execution_complete': {
        const words = textAt(fieldsAt(data, 'error'), 'message') ?? stringAt(fieldsAt(data, 'result'), 'content');
        const failed = data.success === false || Boolean(fieldsAt(data, 'shellExecution').exitCode);
        return { kind: 'result', text: words ?? '', failed };
      }
      case 'session.error': {
        const [words, status] = [textAt(data, 'message') ?? '', Number(data.statusCode)];
        this.fault = {
          text: words,
          isOutage: status ? isOutageStatus(status) : CUT_OFF.test(`${data.errorType} ${words}`),
        };
        return undefined;
      }
      case 'result': {
        const exitCode = isMap(record) && record.exitCode;
        return this.ending(exitCode ? (this.fault ?? { text: `exit code ${exitCode}`, isOutage: false }) : undefined);
      }
      default:
        return undefined;
    }
  }
}
