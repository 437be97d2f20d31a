import { groupBy } from '../../support/group-by';
import { nameOf } from '../../support/paths';
import { listSome } from '../../support/text';
import { folderOf } from '../code/kinds';
import type { SourceFile } from '../code/source-file';
import { aboutPath, type TreeDetector } from './detector';

const COPY_MARK =
  /(?<=.)(?:[-_. ]+(?:v\d+|(?:old|new|backup|bak|copy|final|orig|fixed)[-_ ]?\d*)| ?\(\d+\))(?=[-_. ]|$)/gi;
const CAMEL_COPY_MARK = /(?<=[a-z\d])(?:V\d+|(?:Old|Backup|Final)\d*)(?=\.|$)/g;

export const fileProliferation: TreeDetector = ({ files, open }, { rulebook }) => {
  const { threshold, strict } = rulebook.detectors.fileProliferation;
  const families = groupBy(files, (file) => `${folderOf(file)}/${originalName(file)}`);
  return [...families.values()].flatMap((family) => {
    if (family.length < threshold) return [];
    const likeness = family.length > 1 ? 'look like versions of one file' : 'looks like a version of another file';
    const message = `${listSome(family.map(nameOf), 5)} ${likeness}; nobody can tell which is in use.`;
    const fix = 'Keep one under the plain name and delete the others; git remembers them.';
    const copies = family.filter((file) => originalName(file) !== nameOf(file));
    const isNearCopy = (file: string) => family.some((other) => other !== file && areAlike(open(file), open(other)));
    return copies
      .filter((file) => strict || isNearCopy(file))
      .map((file) => aboutPath(file, { rule: 'file-proliferation', message, fix }));
  });
};

function originalName(file: string): string {
  return nameOf(file).replace(COPY_MARK, '').replace(CAMEL_COPY_MARK, '');
}

/** Code that shares half of its lines. Versions of a guide or of a protocol share little but their name. */
function areAlike(one: SourceFile, other: SourceFile): boolean {
  const [ours, theirs] = [one, other].map(({ text }) => new Set(text.match(/\w.*/g)));
  const shared = [...(ours ?? [])].filter((line) => theirs?.has(line)).length;
  return one.language !== undefined && shared * 2 >= Math.max(ours?.size ?? 0, theirs?.size ?? 0);
}
