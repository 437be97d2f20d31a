// What an unattended client prints, one JSON record a line, in words that no client owns.
import { tryJson } from '../state/stored';
import { textAt } from './payload';

/** One step of a conversation. `other` is a line that is no JSON, such as one that a crash cut short. */
export type Turn = { isSubagent?: true } & (
  | { kind: 'agent' | 'user' | 'other'; text: string }
  | { kind: 'call'; tool: string; text: string; input: unknown }
  | { kind: 'result'; text: string; failed: boolean }
  | { kind: 'end'; text: string; failed: boolean; costUsd?: number }
);

/** The API refused or failed for a while: a rate limit, a usage limit, an overload or a lost connection. */
export interface Outage {
  /** Only a usage limit says when it ends. */
  endsAt?: number;
}

export interface ClientResult {
  failed: boolean;
  costUsd?: number;
  outage?: Outage;
  /** The agent's last words, or the client's complaint. */
  text: string;
}

export abstract class OutputReader {
  /** Read and written so far. A client names a price only when it ends, if at all. */
  abstract readonly tokens: number;

  read(line: string): Turn[] {
    const value = tryJson(line);
    if (value === undefined) return line.trim() ? [{ kind: 'other', text: line }] : [];
    return [value].flat().flatMap((record) => this.turnsOf(record));
  }

  /** A whole file. An earlier release's is one value: the result, or a list that ends with it. */
  readAll(text: string): Turn[] {
    return (tryJson(text) === undefined ? text.split('\n') : [text]).flatMap((line) => this.read(line));
  }

  protected abstract turnsOf(record: unknown): Turn[];
}

/** The input that says most about a call is the first of these that it has. */
const SUBJECTS = ['command', 'file_path', 'notebook_path', 'pattern', 'url', 'query', 'skill', 'description', 'path'];

export function callTurn(tool: string | undefined, input: unknown): Turn {
  const subject = typeof input === 'string' ? input : SUBJECTS.map((key) => textAt(input, key)).find(Boolean);
  return { kind: 'call', tool: tool ?? 'tool', text: subject ?? JSON.stringify(input ?? {}), input };
}

export function isOutageStatus(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

/** For a client that names no price, and whose last record does not repeat the agent's last words. */
export abstract class PricelessReader extends OutputReader {
  tokens = 0;
  private said: { text: string } | undefined;
  private result: ClientResult | undefined;

  /** Undefined when the client ended without reporting. */
  resultOf(stdout: string): ClientResult | undefined {
    this.readAll(stdout);
    return this.result;
  }

  protected saying(text: string): Turn & { text: string } {
    const turn: Turn = { kind: 'agent', text };
    this.said = turn;
    return turn;
  }

  protected ending(fault?: { text: string; isOutage: boolean }): Turn {
    const [text, failed] = [fault?.text ?? this.said?.text ?? '', fault !== undefined];
    this.result = { text, failed, outage: fault?.isOutage ? {} : undefined };
    return { kind: 'end', text, failed };
  }
}
