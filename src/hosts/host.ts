// What the rest of mault knows of a coding client. An adapter turns its JSON into these, and an Answer into its reply.
import type { ToolCall } from '../effects/tools/call';

/** Who sent an event. */
export interface Caller {
  cwd: string;
  /** Where the session started; `cwd` moves with every cd. */
  projectDir: string;
  hostSession?: string;
  pid?: number;
  /** Whether a person is at the client; undefined when it does not say. */
  isAttended?: boolean;
  /** The client has our slash commands. */
  hasOrders?: boolean;
  /** The client may go on while a command runs, and then need not tell of its end. */
  leavesRunning?: boolean;
  /** `id` is there only for a subagent. */
  agent?: { id?: string; type: string };
}

export const ORDERS = ['zone', 'allow', 'resume', 'init'] as const;

/** One of our own slash commands, with the text after its name. */
export interface Order {
  name: (typeof ORDERS)[number];
  words: string;
}

interface OfCall {
  call: ToolCall;
  id: string;
  /** The id is made from the call's arguments, so a call just like it has the same. */
  isIdShared?: boolean;
  turn?: string;
}

export type Happening =
  | { kind: 'start'; isFresh: boolean }
  | { kind: 'subagent-start' }
  /** `mayEchoStop`: the client returns a refused stop as a prompt. */
  | { kind: 'prompt'; text: string; isFromPerson: boolean; turn?: string; mayEchoStop?: boolean }
  | { kind: 'skill'; skill: string; turn?: string; order?: Order }
  /** `unwatched`: no event will follow the call. `hearsOnlyAfter`: only a refusal can reach the model now. */
  | ({ kind: 'before'; unwatched?: boolean; hearsOnlyAfter?: boolean } & OfCall)
  /** `isRunning`: the client has stopped waiting for the command, which goes on. */
  | ({ kind: 'after'; failed: boolean; output?: string; durationMs?: number; isRunning?: boolean } & OfCall)
  /** `wakeUps`: the prompts that the session has scheduled for itself. */
  | { kind: 'stop'; lastMessage: string; isWaiting: boolean; isRepeat: boolean; wakeUps?: string[] }
  | { kind: 'settings'; file: string; disablesHooks: boolean };

export type Kind = Happening['kind'];
export type Event<K extends Kind> = Extract<Happening, { kind: K }>;

export type Answer =
  | { kind: 'silent' }
  /** `text` is for the model to read, and `notice` for the person. */
  | { kind: 'refuse'; text: string; notice?: string }
  | { kind: 'inform'; text: string; notice?: string }
  /** For the person; `ring` asks for a bell and a desktop notification. */
  | { kind: 'announce'; text: string; ring: boolean };

export const SILENT: Answer = { kind: 'silent' };

export interface Reply {
  code: 0 | 2;
  stdout?: string;
  stderr?: string;
}

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Adapter {
  /** By what only this client sends. An event that no adapter claims is the default client's. */
  isOwnEvent?(payload: unknown): boolean;
  /** The kind of event, even when the rest of it makes no sense. `entry` is the name that its script was registered under. */
  kindOf(payload: unknown, entry: string): Kind;
  /** Never throws: a refusal must be able to name whose it is. */
  callerOf(payload: unknown, env: Environment): Caller;
  /** Throws a Problem when the payload lacks what the event needs. */
  parse(payload: unknown, kind: Kind): Happening;
  reply(answer: Answer, kind: Kind, payload: unknown, caller: Caller): Reply;
}
