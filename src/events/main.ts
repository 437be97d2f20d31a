// The way in for every hook: read the event, hand it to its handler, and turn whatever happens into a reply.

import { endGitRunsBy } from '../git/run';
import type { CallerQuery } from '../guard/actor-of';
import { adapterOf } from '../hosts/adapters';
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
  const host = adapterOf(name);
  const payload = input === undefined ? undefined : tryJson(input);
  const kind = host.kindOf(payload, entry);
  const query = { caller: host.callerOf(payload, env), env };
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
    const answer = await withinWalls(event, query, (parsed) => handle(parsed, query, obey));
    return host.reply(answer, kind, payload, query.caller);
  } catch (error) {
    return host.reply(answerFailure(error, { kind, event, query, isOutsider }), kind, payload, query.caller);
  }
}

export function isManaged({ host, input = '', env }: Pick<Invocation, 'host' | 'input' | 'env'>): boolean {
  return !isUnmanaged({ caller: adapterOf(host).callerOf(tryJson(input), env), env });
}

function handle(event: Happening, query: CallerQuery, obey: Obey): Answer | Promise<Answer> {
  switch (event.kind) {
    case 'before':
      return beforeCall(event, query);
    case 'after':
      return afterCall(event, query);
    case 'start':
      return onSessionStart(event, query);
    case 'subagent-start':
      return onSubagentStart(query);
    case 'prompt':
      return onPrompt(event, query);
    case 'skill':
      return onSkill(event, query, obey);
    case 'stop':
      return onStop(event, query);
    case 'settings':
      return onSettingsChange(event, query);
  }
}
