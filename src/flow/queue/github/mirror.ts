// Makes the issue and the pull request show what the ledger says.
import * as z from 'zod/mini';
import { isFinished, type QueuedTask } from '../../../state/queue/record';
import type { GitHub } from './api';
import { writeBody } from './block';
import { type Issue, isOurLabel, labelsFor, labelsOf } from './issues';
import { dequeue } from './merge-queue';
import { readPull } from './pulls';
import { quoted } from './quoted';

const READY_LABEL = 'mault-ready';
const ignored = z.unknown();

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

/** A task that is sent back or given up must not be merged all the same. */
export async function leaveMergeQueue(github: GitHub, before: QueuedTask, task: QueuedTask): Promise<void> {
  if (!before.enqueued || before.pull === undefined || task.state === 'ready' || task.state === 'done') return;
  await dequeue(github, await readPull(github, before.pull));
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
