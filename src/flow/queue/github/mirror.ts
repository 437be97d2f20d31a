// Makes the issue and the pull request show what the ledger says.
import * as z from 'zod/mini';
import { isFinished, type QueuedTask } from '../../../state/queue/record';
import { shorten } from '../../../support/text';
import type { GitHub } from './api';
import { writeBody } from './block';
import { type Issue, isOurLabel, labelsFor, labelsOf } from './issues';

const READY_LABEL = 'mault-ready';
const MAX_QUOTED = 20_000;
const ignored = z.unknown();

/** Other people's text in a code block, where it mentions nobody, closes no issue and makes no markup. */
export function quoted(text: string): string {
  const kept = shorten(text.trim(), MAX_QUOTED);
  const longest = (kept.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}text\n${kept}\n${fence}`;
}

/** What the issue is the record of. Unlike the rest, the change has not happened until this has. */
export async function saveTerms(github: GitHub, issue: Issue, before: QueuedTask, task: QueuedTask): Promise<void> {
  const isSame = writeBody(task) === writeBody(before) && task.fault === before.fault;
  const patch = {
    ...(task.title === before.title ? {} : { title: task.title }),
    ...(isSame ? {} : { body: writeBody(task) }),
    ...(isFinished(before) && !isFinished(task) ? { state: 'open' } : {}),
  };
  if (Object.keys(patch).length > 0) await github.call('PATCH', `issues/${task.id}`, ignored, patch);
  if (task.seq !== before.seq) await showState(github, issue, task, before);
}

/** `issue` may be from a list that lags, so the labels that `before` called for are reckoned with too. */
export async function showState(github: GitHub, issue: Issue, task: QueuedTask, before?: QueuedTask): Promise<void> {
  if (isFinished(task) && issue.state === 'open') {
    const reason = task.state === 'done' ? 'completed' : 'not_planned';
    await github.call('PATCH', `issues/${task.id}`, ignored, { state: 'closed', state_reason: reason });
  }
  const [has, wanted] = [labelsOf(issue), labelsFor(task)];
  const had = before ? labelsFor(before) : has;
  const labels = wanted.filter((label) => !has.includes(label) || !had.includes(label));
  if (labels.length > 0) await github.call('POST', `issues/${task.id}/labels`, ignored, { labels });
  for (const label of [...new Set([...has, ...had])].filter((name) => isOurLabel(name) && !wanted.includes(name))) {
    await github.find('DELETE', `issues/${task.id}/labels/${label}`, ignored);
  }
}

export async function showNews(github: GitHub, before: QueuedTask, task: QueuedTask): Promise<void> {
  const labels = `issues/${task.pull}/labels`;
  if (task.pull !== undefined && task.state === 'ready' && before.state !== 'ready') {
    await github.call('POST', labels, ignored, { labels: [READY_LABEL] });
  } else if (task.pull !== undefined && task.state !== 'ready' && before.submitted) {
    await github.find('DELETE', `${labels}/${READY_LABEL}`, ignored);
  }
  const failure = task.failures[before.failures.length];
  const escalation = before.state === 'escalated' ? undefined : task.escalation;
  const news = [
    failure ? `Sent back:\n\n${quoted(`${failure.reason}\n\n${failure.output}`)}` : [],
    escalation && task.state === 'escalated' ? `Escalated to the supervisor:\n\n${quoted(escalation.reason)}` : [],
  ].flat();
  if (news.length > 0) await github.call('POST', `issues/${task.id}/comments`, ignored, { body: news.join('\n\n') });
}
