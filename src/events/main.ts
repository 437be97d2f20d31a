// The way in for every hook: read the event, hand it to its handler, and turn whatever happens into a reply.

import { endGitRunsBy } from '../git/run';
import type { Inquiry } from '../guard/standing';
import { hostNamed } from '../hosts/adapters';
import type { Answer, Environment, Happening, Reply } from '../hosts/host';
import type { ClientName } from '../hosts/table';
import { tryJson } from '../state/stored';
import { LIMITS, tooLarge } from '../support/limits';
import { Problem } from '../support/problem';
import { afterCall } from './after-call';
import { beforeCall } from './before-call';
import { answerFailure, isUnmanaged } from './failure';
import { type Obey, onPrompt, onSkill } from './prompt';
import { onSessionStart, onSubagentStart } from './session-start';
import { onSettingsChange } from './settings-change';
import { onStop } from './stop';
import { withinWalls } from './walled';

export interface Invocation {
  host: ClientName;
  /** The event that the entry script was registered for. */
  entry: string;
  /** Undefined when it was past the limit. */
  input: string | undefined;
  env: Environment;
  /** Only declared tools could bind this session, so a broken policy is not its concern. */
  isOutsider: boolean;
  /** When the launcher stops waiting. */
  deadline: number;
}

const GIT_MARGIN_MS = 2000;

export async function answerEvent(
  { host: name, entry, input, env, isOutsider, deadline }: Invocation,
  obey: Obey,
): Promise<Reply> {
  const host = hostNamed(name);
  const payload = input === undefined ? undefined : tryJson(input);
  const kind = host.kindOf(payload, entry);
  const inquiry = { caller: host.callerOf(payload, env), env };
  let event: Happening | undefined;
  endGitRunsBy(deadline - GIT_MARGIN_MS);
  try {
    if (input === undefined) throw tooLarge('The size of this event, in bytes,', LIMITS.eventBytes);
    if (payload === undefined)
      throw new Problem(
        'the event on stdin is not valid JSON',
        'Send the call again. If that fails too, a person should run mault doctor.',
      );
    event = host.parse(payload, kind);
    const answer = await withinWalls(event, inquiry, (parsed) => handle(parsed, inquiry, obey));
    return host.reply(answer, kind, payload, inquiry.caller);
  } catch (error) {
    return host.reply(answerFailure(error, { kind, event, inquiry, isOutsider }), kind, payload, inquiry.caller);
  }
}

export function isManaged({ host, input = '', env }: Pick<Invocation, 'host' | 'input' | 'env'>): boolean {
  return !isUnmanaged({ caller: hostNamed(host).callerOf(tryJson(input), env), env });
}

function handle(event: Happening, inquiry: Inquiry, obey: Obey): Answer | Promise<Answer> {
  switch (event.kind) {
    case 'before':
      return beforeCall(event, inquiry);
    case 'after':
      return afterCall(event, inquiry);
    case 'start':
      return onSessionStart(event, inquiry);
    case 'subagent-start':
      return onSubagentStart(inquiry);
    case 'prompt':
      return onPrompt(event, inquiry);
    case 'skill':
      return onSkill(event, inquiry, obey);
    case 'stop':
      return onStop(event, inquiry);
    case 'settings':
      return onSettingsChange(event, inquiry);
  }
}
