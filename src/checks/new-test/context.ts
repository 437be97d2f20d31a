// What the project around a new test looks like.
import { posix } from 'node:path';
import { realDisk } from '../../support/disk';
import { childOf } from '../../support/paths';
import { folderOf, foldersAbove, foldersOf, stemOf } from '../code/kinds';
import { familyOf } from '../code/languages';
import { subjectsOf } from '../pyramid/names';
import type { TestIndex } from '../pyramid/test-index';
import type { TestContext, Words } from './template';

const MOST_NEIGHBOURS = 40;
const MANIFEST =
  /^(?:package\.json|\.mocharc\.\w+|deno\.jsonc?|bunfig\.toml|pyproject\.toml|pytest\.ini|setup\.(?:cfg|py)|tox\.ini|conftest\.py|manage\.py|Pipfile|.*requirements.*\.txt|pom\.xml|build\.(?:gradle(?:\.kts)?|sbt)|.*\.(?:csproj|props)|CMakeLists\.txt|composer\.json|pubspec\.yaml)$/;

export function contextOf(
  root: string,
  source: string,
  { path: test, layer }: { path: string; layer?: string },
  index: TestIndex,
): TestContext {
  const read = (path: string) => ({ path, text: realDisk.text(childOf(root, path)) ?? '' });
  const own = foldersOf(test);
  const distance = (path: string) => {
    const folders = foldersOf(path);
    const shared = own.findIndex((name, at) => name !== folders[at]);
    return shared === -1 ? folders.length - own.length : 1000 * (own.length - shared) + folders.length;
  };
  const kin = index.tests.filter((path) => familyOf(path) === familyOf(test));
  const neighbours = kin.sort((a, b) => distance(a) - distance(b)).slice(0, MOST_NEIGHBOURS);
  const folders = foldersAbove(test);
  const manifests = folders.flatMap((folder) =>
    realDisk.list(childOf(root, folder)).flatMap((name) => (MANIFEST.test(name) ? posix.join(folder, name) : [])),
  );
  const sibling = index.sources.find(
    (path) => folderOf(path) === folderOf(source) && familyOf(path) === familyOf(source),
  );
  return {
    source,
    sourceText: read(source).text,
    siblingText: sibling ? read(sibling).text : '',
    test,
    layer,
    neighbours: ofSamePackage(neighbours, manifests).map(read),
    manifests: manifests.map(read),
  };
}

/** In a repository of several packages, another's tests say less than this one's manifest. */
function ofSamePackage(tests: string[], manifests: string[]): string[] {
  const home = folderOf(manifests.find((path) => !path.endsWith('conftest.py')) ?? '');
  return /^\.?$/.test(home) ? tests : tests.filter((path) => path.startsWith(`${home}/`));
}

export function wordsOf({ source, test }: TestContext): Words {
  const parts = (name: string) => name.replace(/([a-z\d])([A-Z])/g, '$1 $2').match(/[\p{L}\p{N}]+/gu) ?? ['it'];
  const pascal = (name: string) =>
    parts(name)
      .map((part) => part.charAt(0).toUpperCase() + part.slice(1))
      .join('')
      .replace(/^(?=\d)/, 'The');
  const plain = (text: string) => text.replace(/[^\p{L}\p{N} _./@()[\]+-]/gu, '_');
  const [subject = ''] = subjectsOf(source).slice(stemOf(source) === 'index' ? -1 : 0);
  return {
    subject: plain(subject),
    pascal: pascal(subject),
    snake: parts(subject).join('_').toLowerCase(),
    className: /^[A-Z]\w*$/.test(stemOf(test)) ? stemOf(test) : pascal(stemOf(test)),
    todo: `Write the test of ${plain(source)}`,
  };
}
