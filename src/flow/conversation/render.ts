import type { Turn } from '../../hosts/output';
import { CLIENTS } from '../../hosts/table';
import { maskSecrets } from '../../support/secrets';
import { harmless, harmlessLines, paint, type Style } from '../../support/terminal';
import { plural, shorten } from '../../support/text';
import { describeTime } from '../run/outage';
import type { Conversation, Listing } from './conversations';

const MOST_LINES = 8;
const LONGEST_LINE = 300;

export function listingLine({ session, host, task, startedAt, live }: Listing): string {
  const parts = [session, host && CLIENTS[host].title, task && `task ${task}`, live && 'running'].filter(Boolean);
  return `${paint('dim', describeTime(Date.parse(startedAt)))}  ${harmless(parts.join('  '))}`;
}

/** Unless `isFull`, a call is shown by its subject, and a result that is no failure by its first lines. */
export function renderConversation(conversation: Conversation, isFull: boolean): string[] {
  const { turns, stderr, live } = conversation;
  const hasEnd = live || turns.some(({ kind }) => kind === 'end');
  return [
    listingLine(conversation),
    ...turns.flatMap((turn, at) =>
      turnLines(turn, turns[at - 1], isFull).map((line) => (turn.isSubagent && line ? `  | ${line}` : line)),
    ),
    ...(hasEnd ? [] : ['', paint('red', 'It ended without a report.')]),
    ...(stderr.trim() ? ['', ...block('stderr  ', stderr, 'yellow')] : []),
  ];
}

function turnLines(turn: Turn, before: Turn | undefined, isFull: boolean): string[] {
  const brief = (text: string) => (isFull ? text : firstLines(text));
  switch (turn.kind) {
    case 'agent':
      return ['', ...block('agent   ', turn.text)];
    case 'user':
      return ['', ...block('told    ', brief(turn.text), 'yellow')];
    case 'call': {
      const input = isFull ? JSON.stringify(turn.input, null, 2) : brief(turn.text);
      return ['', ...block('call    ', `${turn.tool} ${input}`, 'cyan')];
    }
    case 'result':
      return turn.failed ? block('failed  ', turn.text, 'red') : block('        ', brief(turn.text), 'dim');
    case 'other':
      return block('?       ', brief(turn.text), 'dim');
    case 'end': {
      const cost = turn.costUsd === undefined ? '' : `, $${turn.costUsd.toFixed(2)}`;
      const words = turn.text === before?.text ? '' : `\n${turn.text}`;
      return ['', ...block('end     ', `${turn.failed ? 'failed' : 'finished'}${cost}${words}`, 'bold')];
    }
  }
}

/** Every line is indented, so that no text can pass for a turn of its own. */
function block(label: string, text: string, style?: Style): string[] {
  const lines = harmlessLines(maskSecrets(text).replaceAll('\r\n', '\n').trimEnd()).split('\n');
  return lines.map((line, at) => (at === 0 ? label : ' '.repeat(label.length)) + (style ? paint(style, line) : line));
}

function firstLines(text: string): string {
  // Masked before the cut, which could leave half a secret unrecognised.
  const lines = maskSecrets(text).trimEnd().split('\n');
  const rest = lines.length > MOST_LINES ? [`… ${plural(lines.length - MOST_LINES, 'more line')} with --full`] : [];
  return [...lines.slice(0, MOST_LINES).map((line) => shorten(line, LONGEST_LINE)), ...rest].join('\n');
}
