// What Codex, Copilot CLI and Gemini CLI share: each names its event in the payload, and reads JSON after exit 0.
// A call runs when its hook fails or prints anything else, so no answer of ours relies on an exit code.
import { harmless, harmlessLines } from '../../support/terminal';
import type { Answer, Caller, Environment, Kind, Reply } from '../host';
import { textAt } from '../payload';

export function isNamedIn(events: Readonly<Record<string, Kind>>, payload: unknown): boolean {
  return Object.hasOwn(events, textAt(payload, 'hook_event_name') ?? '');
}

/** An event that cannot be made out is taken for a call, and so refused. */
export function kindIn(events: Readonly<Record<string, Kind>>, payload: unknown): Kind {
  const name = textAt(payload, 'hook_event_name') ?? '';
  return (Object.hasOwn(events, name) && events[name]) || 'before';
}

/** hooks/all-events.cjs gives the project and the client's process under the names that the launcher knows. */
export function callerOfHook(payload: unknown, env: Environment): Caller {
  const [cwd, project] = [textAt(payload, 'cwd'), env.CLAUDE_PROJECT_DIR];
  const id = textAt(payload, 'agent_id');
  return {
    cwd: cwd || project || '/',
    projectDir: project || cwd || '/',
    hostSession: textAt(payload, 'session_id'),
    pid: Math.trunc(Number(env.CLAUDE_PID)) || undefined,
    agent: id ? { id, type: textAt(payload, 'agent_type') ?? '' } : undefined,
  };
}

/** The reason why a stop was refused may come back as a prompt, after those of other hooks. */
export function isRefusal(prompt: string): boolean {
  return /^(<[^>\n]*>)?[ \t]*BLOCKED \[/m.test(prompt);
}

interface Wording {
  /** Keeps a call from running. */
  denial(text: string): object;
  /** For the model to read, beside whatever else it gets. */
  context(text: string): object;
}

/** After a call, a refusal comes as context too: anything else would take the place of the call's own output. */
export function jsonReply(answer: Answer, kind: Kind, { denial, context }: Wording): Reply {
  if (answer.kind === 'silent') return { code: 0 };
  if (answer.kind === 'announce') return { code: 0, stdout: JSON.stringify({ systemMessage: harmless(answer.text) }) };
  const { text, notice } = answer;
  const refuses = (when: Kind) => answer.kind === 'refuse' && kind === when;
  const verdict = refuses('before')
    ? denial(text)
    : refuses('stop')
      ? { decision: 'block', reason: text }
      : context(text);
  return { code: 0, stdout: JSON.stringify({ systemMessage: notice && harmlessLines(notice), ...verdict }) };
}
