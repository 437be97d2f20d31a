// What a task may run and change is pinned in the ledger. Its issue overrides that only by the hand of a writer.
import { isOut, type QueuedTask } from '../../../state/queue/record';
import { blockOf, readBody, type Terms, termsIn } from './block';
import { authorOf, type Issue } from './issues';
import type { Revision } from './revisions';
import { UNKNOWN, type Writers, whyNoWriter } from './writers';

type TrustedTerms = Terms & Pick<QueuedTask, 'editor' | 'adopted' | 'ignoredEdit'>;

/** A task whose block has never been readable has nothing to pin. */
export function pinOf(known: QueuedTask | undefined): QueuedTask | undefined {
  return known?.zone.length ? known : undefined;
}

export function isAsPinned(issue: Issue, pin: QueuedTask | undefined): boolean {
  const terms = readBody(issue.body ?? '');
  return pin !== undefined && terms.body === pin.body && blockOf(terms) === blockOf(pin);
}

/** `revision` is undefined for an issue that is as pinned, and when GitHub does not say who edited it. */
export async function trustedTerms(
  writers: Writers,
  issue: Issue,
  pin: QueuedTask | undefined,
  revision: Revision | undefined,
): Promise<TrustedTerms> {
  const terms = await termsThatCount(writers, issue, pin, revision);
  const writer = terms.editor ?? authorOf(issue);
  if (terms.fault || terms.adopted || (await writers.has(writer))) return terms;
  const cure = `Read it, and take it on with: mault task edit ${issue.number} --adopt`;
  return { ...terms, fault: `it was written by ${writer}, who ${whyNoWriter(writer)}. ${cure}` };
}

async function termsThatCount(
  writers: Writers,
  issue: Issue,
  pin: QueuedTask | undefined,
  revision: Revision | undefined,
): Promise<TrustedTerms> {
  const typed = readBody(revision?.body ?? issue.body ?? '');
  const pinned = pin && { ...termsIn(pin), editor: pin.editor, adopted: pin.adopted };
  const isSameBlock = pin !== undefined && blockOf(typed) === blockOf(pin);
  if (pinned && isSameBlock && typed.body === pinned.body) return pinned;
  const editors = revision ? [revision.lastEditor, ...(isSameBlock ? [] : [revision.blockEditor])] : [];
  let outsider = revision || needsNoEditor(writers, issue, pin, typed) ? undefined : UNKNOWN;
  for (const login of editors) outsider ??= (await writers.has(login)) ? undefined : login;
  if (pinned && outsider) return { ...pinned, ignoredEdit: outsider };
  // A slip in the block must not free the zone of a task that is out.
  if (pinned && (isSameBlock || typed.fault)) return { ...pinned, body: typed.body, fault: typed.fault };
  const editor = outsider ?? revision?.blockEditor;
  return { ...termsIn(typed), editor: editor === authorOf(issue) ? undefined : editor, adopted: undefined };
}

/** A host with no GraphQL never says who edited, so there an edit counts unless it could do harm at once. */
function needsNoEditor({ github }: Writers, issue: Issue, pin: QueuedTask | undefined, typed: Terms): boolean {
  if (github.hasGraphql) return !pin && issue.updated_at === issue.created_at;
  if (!pin || typed.fault) return true;
  return blockOf(isOut(pin) ? typed : { ...pin, checks: typed.checks, fault: undefined }) === blockOf(pin);
}
