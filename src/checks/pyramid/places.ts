// Where the test of a source file would go: by the project's own habit, then by the customs of its language.
import { posix } from 'node:path';
import { folderOf, foldersOf, hasTestName, stemOf, TEST_FOLDER } from '../code/kinds';
import { extensionOf, familyOf } from '../code/languages';
import { customOf, LAYER_FOLDER, SOURCE_ROOT, splitTestName, subjectsOf } from './names';
import type { TestIndex } from './test-index';

interface Habit {
  folder: string;
  form: string;
}

/** Another runner runs these, so they are no model for the test of one file. */
const END_TO_END = /e2e|cypress|\.cy\./i;
const MAX_SAMPLES = 60;
const HABITS = new WeakMap<TestIndex, Map<string, Habit[]>>();

/** Found without looking at the project, so a hook can try them before it asks git for anything. */
export function customaryPaths(source: string): string[] {
  const { forms, folder } = customOf(source);
  const own = folderOf(source);
  if (familyOf(source) === 'go') return forms.map((form) => pathOf(source, { folder: own, form }));
  const parts = foldersOf(source);
  const rootAt = parts.findIndex((name) => SOURCE_ROOT.test(name));
  const [project, below] = [parts.slice(0, Math.max(rootAt, 0)), parts.slice(rootAt + 1)];
  const roots = [...new Set([folder, 'tests', 'test', 'tests/unit', 'test/unit'])];
  const apart = roots.map((root) => posix.join(...project, root, ...below));
  const maven = /(?:^|\/)src\/main\//.test(source) ? [own.replace(/(^|\/)src\/main/, '$1src/test')] : [];
  const near = [own, ...(familyOf(source) === 'javascript' ? [`${own}/__tests__`] : []), `${own}/tests`];
  return [...maven, ...apart, ...near].flatMap((place) => forms.map((form) => pathOf(source, { folder: place, form })));
}

/** Modelled on the nearest tests that exist, the commonest way first. */
export function habitualPaths(source: string, index: TestIndex): string[] {
  const known = HABITS.get(index) ?? new Map<string, Habit[]>();
  const key = `${familyOf(source)}:${folderOf(source)}`;
  const habits = known.get(key) ?? habitsNear(source, index);
  HABITS.set(index, known.set(key, habits));
  return habits.map((habit) => pathOf(source, habit));
}

export function pathOf(source: string, { folder, form }: Habit): string {
  const extension = extensionOf(source)
    .replace(/^(?:vue|svelte|astro)$/, 'ts')
    .replace(/^ex$/, 'exs');
  return posix.join(folder, `${form.replace('*', () => subjectsOf(source)[0] ?? stemOf(source))}.${extension}`);
}

function habitsNear(source: string, index: TestIndex): Habit[] {
  const family = familyOf(source);
  const kin = index.tests.filter(
    (test) =>
      familyOf(test) === family && !/^(?:conftest|__init__|tests?)$/.test(stemOf(test)) && !END_TO_END.test(test),
  );
  const named = kin.filter(hasTestName);
  const samples = (named.length > 0 ? named : kin).map((test) => ({ test, weight: nearness(test, source) }));
  const votes = new Map<string, Habit & { weight: number }>();
  for (const { test, weight } of samples.sort((a, b) => b.weight - a.weight).slice(0, MAX_SAMPLES)) {
    const tested = index.sourceOf(test);
    const folder = folderLike(test, tested, source);
    if (folder === undefined) continue;
    const { form } = splitTestName(test);
    const isSibling = tested !== undefined && folderOf(tested) === folderOf(source);
    const earlier = votes.get(`${folder}/${form}`)?.weight ?? 0;
    votes.set(`${folder}/${form}`, { folder, form, weight: earlier + weight * (isSibling ? 100 : 1) });
  }
  return [...votes.values()].sort((a, b) => b.weight - a.weight);
}

function nearness(test: string, source: string): number {
  const shared = foldersOf(source).filter((name) => test.includes(`${name}/`)).length;
  return 4 ** shared * (/integration/i.test(test) ? 0.001 : 1);
}

/** The folder that stands to `source` as the folder of `test` stands to `tested`. */
function folderLike(test: string, tested: string | undefined, source: string): string | undefined {
  if (tested && folderOf(tested) === folderOf(source)) return folderOf(test);
  const [parts, own] = [foldersOf(test), foldersOf(source)];
  const at = parts.findIndex((name) => TEST_FOLDER.test(name));
  if (at === -1) return folderOf(source);
  const above = parts.slice(0, at);
  const isNested = at > 0 && at === parts.length - 1 && (!tested || folderOf(tested) === above.join('/'));
  if (isNested) return posix.join(folderOf(source), ...parts.slice(at));
  if (!above.every((name, depth) => own[depth] === name)) return undefined;
  const rootLength = at + (LAYER_FOLDER.test(parts[at + 1] ?? '') ? 2 : 1);
  const [root, mirrored] = [parts.slice(0, rootLength), parts.slice(rootLength)];
  const testedFolders = foldersOf(tested ?? '').slice(at);
  const dropped = tested
    ? Math.max(0, testedFolders.length - mirrored.length)
    : Number(SOURCE_ROOT.test(own[at] ?? ''));
  const isFlat = mirrored.length === 0 && testedFolders.length > 1;
  const sameRoot = testedFolders.slice(0, dropped).every((name, depth) => own[at + depth] === name);
  const skip = sameRoot ? dropped : Number(SOURCE_ROOT.test(own[at] ?? ''));
  // A test folder named just as a Python package would hide it, so projects write test_shop.
  const below = own.slice(at + skip).map((name) => (mirrored.includes(`test_${name}`) ? `test_${name}` : name));
  return posix.join(...root, ...(isFlat && !sameRoot ? [] : below));
}
