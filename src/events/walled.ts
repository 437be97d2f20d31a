// What every event of a session with walls needs round its handler.
import { couldWrite, effectsOfCall } from '../effects/tools/effects';
import { findCheckout } from '../git/layout';
import type { CallerQuery } from '../guard/actor-of';
import { takeBackPlan } from '../guard/walls';
import { worldOf } from '../guard/world';
import type { Answer, Event, Happening } from '../hosts/host';
import { log } from '../state/log';
import { realDisk } from '../support/disk';
import { adviceOn, showsWall } from '../walls/advice';
import { SessionWalls } from '../walls/session';

export async function withinWalls(
  event: Happening,
  query: CallerQuery,
  handle: (event: Happening) => Answer | Promise<Answer>,
): Promise<Answer> {
  const walls = SessionWalls.of(query.env);
  if (!walls || ('call' in event && ['read', 'inert'].includes(event.call.kind))) return handle(event);
  walls.settle();
  // Not only after the call: the person may have refused it.
  if (event.kind !== 'before' || event.call.kind !== 'shell') takeBackPlan(walls);
  const news = event.kind === 'after' ? newsAfter(event, query, walls) : [];
  const answer = await handle(event);
  if (news.length === 0 || answer.kind === 'announce') return answer;
  const text = news.map((line) => `WARNING [walls] ${line}`).join('\n');
  return answer.kind === 'silent' ? { kind: 'inform', text } : { ...answer, text: `${answer.text}\n${text}` };
}

function newsAfter({ call, output = '' }: Event<'after'>, { caller, env }: CallerQuery, walls: SessionWalls): string[] {
  const { cwd } = caller;
  const here = findCheckout(cwd);
  const isWalled = here && realDisk.kind(walls.copyOf(here.root));
  const checkout = isWalled ? here : findCheckout(walls.readFacts().worktree);
  if (!checkout) return [];
  // A command that only reads may print those words from a file.
  const hasMetWall = showsWall(output) && couldWrite(effectsOfCall(call, worldOf(cwd, env, checkout.root)));
  const mounts = hasMetWall ? walls.mountsOf(checkout.root) : [];
  const news = [...(mounts.length > 0 ? adviceOn(output, { checkout, env, cwd, mounts }) : []), ...walls.takeNews()];
  for (const message of news) log(checkout, { kind: 'warning', rule: 'walls', session: env.MAULT_SESSION, message });
  return news;
}
