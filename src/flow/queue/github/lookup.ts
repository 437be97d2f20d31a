// One task's limits for CI, which has a token for the API but no login for git, and may write nothing.
import type { Checkout } from '../../../git/layout';
import type { Policy } from '../../../policy/policy';
import type { QueuedTask } from '../../../state/queue/record';
import { isProblem } from '../../../support/problem';
import { connect } from './api';
import { termsIn } from './block';
import { authorOf, readIssue, taskOfIssue } from './issues';
import { readLedger, readLedgerByApi } from './ledger';
import { queueRepository } from './repository';
import { readRevisions } from './revisions';
import { isAsPinned, pinOf, trustedTerms } from './terms';
import { Writers } from './writers';

export async function lookUpTask(checkout: Checkout, policy: Policy, id: string): Promise<QueuedTask | undefined> {
  const github = connect(checkout, queueRepository(checkout, policy));
  let records: QueuedTask[];
  try {
    records = readLedger(checkout.root, policy.queue.remote).tasks;
  } catch (error) {
    if (!isProblem(error)) throw error;
    records = await readLedgerByApi(github);
  }
  const known = records.find((task) => task.id === id);
  const [issue, pin] = [await readIssue(github, id), pinOf(known)];
  if (!issue) return pin;
  if (pin && isAsPinned(issue, pin)) return taskOfIssue(issue, known, termsIn(pin));
  const writers = new Writers(github, policy.queue.trustedBots);
  if (!known && !(await writers.has(authorOf(issue)))) return undefined;
  const revision = (await readRevisions(github, [id])).get(id);
  return taskOfIssue(issue, known, await trustedTerms(writers, issue, pin, revision));
}
