// Where a ref points, as far as its own file says. Reading that costs a hundredth of running git.
import { realDisk } from '../support/disk';
import { checkoutAt } from './layout';
import { hasRefFiles } from './refs';

const OBJECT_ID = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/;
/** Branches only, since a tag need not be a commit; and nothing that git would read as an expression. */
const BRANCH = /^refs\/(?:heads|remotes)(?:\/\w[\w-]*(?:\.[\w-]+)*)+$/;

type RefFile = { commit?: string; target?: string };

/** For HEAD or a branch's full name. It has neither field where there is no such ref; undefined when only git can say. */
export function readRef(root: string, ref: string): RefFile | undefined {
  const checkout = (ref === 'HEAD' || BRANCH.test(ref)) && checkoutAt(root);
  if (!checkout || !hasRefFiles(checkout) || !realDisk.kind(`${checkout.gitDir}/HEAD`)) return undefined;
  const path = `${ref === 'HEAD' ? checkout.gitDir : checkout.commonDir}/${ref}`;
  const kind = realDisk.kind(path);
  // In this order: git writes the packed refs before it removes a ref's own file.
  if (!kind) return realDisk.kind(`${checkout.commonDir}/packed-refs`) ? undefined : {};
  const text = (kind === 'file' && realDisk.text(path)?.trim()) || '';
  if (text.startsWith('ref: ')) return { target: text.slice('ref: '.length) };
  return OBJECT_ID.test(text) ? { commit: text } : undefined;
}

/** The same, after following a ref that names another, as HEAD does. */
export function resolveRef(root: string, ref: string): Pick<RefFile, 'commit'> | undefined {
  const first = readRef(root, ref);
  const last = first?.target ? readRef(root, first.target) : first;
  return last?.target ? undefined : last;
}
