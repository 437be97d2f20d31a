// Many projects test their components in a browser or by eye, and write no unit tests of them.
import { familyOf } from '../code/languages';
import type { SourceFile } from '../code/source-file';
import type { TestIndex } from './test-index';

const COMPONENT = /\.(?:vue|svelte|astro|[jt]sx|component\.ts)$/;
const IN_BROWSER = /\b(?:playwright\/test|cy\.visit|puppeteer)\b/;
/** Unless strict, fewer tested ones than this are exceptions and no habit. */
const HABIT_SHARE = 1 / 4;
const HABITS = new WeakMap<TestIndex, boolean>();

export function isComponent({ path, text }: SourceFile): boolean {
  return /\.[jt]sx?$/.test(path) && !path.endsWith('.component.ts')
    ? !path.endsWith('.ts') && /(?:return|=>|[(?:&])\s*<[A-Za-z>][^'"`]*?(?:\/>|<\/|=["{])/.test(text)
    : COMPONENT.test(path);
}

/** A script that works on the page, and so runs only in a browser. */
export function worksOnPage(file: SourceFile): boolean {
  return familyOf(file.path) === 'javascript' && (file.code.match(/\b(?:document|window)\./g)?.length ?? 0) > 1;
}

export function testsComponents(index: TestIndex, strict: boolean): boolean {
  const known = HABITS.get(index);
  if (known !== undefined) return known;
  const components = index.sources.filter((file) => COMPONENT.test(file));
  const isUnitTest = (test: string) => !IN_BROWSER.test(index.open(test).text);
  const tested = components.filter((file) => index.isImported(file) || index.namedAfter(file).some(isUnitTest));
  const hasHabit = tested.length > 0 && (strict || tested.length >= components.length * HABIT_SHARE);
  HABITS.set(index, hasHabit);
  return hasHabit;
}
