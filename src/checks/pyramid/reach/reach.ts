// Which sources the tests get to, through imports and, where a language needs none, through names.
import { folderOf, isTest } from '../../code/kinds';
import { familyOf } from '../../code/languages';
import { resolverOf } from '../../imports/resolve';
import type { Resolve } from '../../imports/sources';
import { isNamedForItsClass, namesOf } from './declared';
import { drivesBrowser, drivesFromOutside, isPackageEntry, isStartedFromOutside } from './entries';
import { linksIn } from './links';

export interface Project {
  files: readonly string[];
  text(path: string): string;
  /** Says what will be read next. */
  expect(paths: readonly string[]): void;
}

/** `isOpen`: what this file uses is reached too. */
interface Visit {
  path: string;
  isOpen: boolean;
}

/**
 * The sources of `family` that `tests` use, that lie behind an entry point which they use, or that share a package with
 * such a file and are used by it. Unless `strict`, also all that those lead to.
 */
export function reachedBy(
  tests: readonly string[],
  family: string,
  project: Project,
  strict: boolean,
): (source: string) => boolean {
  const reach = new Reach(family, project, strict);
  reach.start(tests);
  return (source) => reach.getsTo(source);
}

class Reach {
  private readonly sources: string[];
  private readonly resolve: Resolve;
  private readonly visited = new Map<string, boolean>();
  private readonly mentioned = new Set<string>();
  /** Re-exports that no reached file has used so far. */
  private offered: { path: string; names: string[] }[] = [];
  private next: Visit[] = [];
  private declarers: Map<string, string[]> | undefined;

  constructor(
    private readonly family: string,
    private readonly project: Project,
    private readonly strict: boolean,
  ) {
    this.sources = project.files.filter((file) => familyOf(file) === family && !isTest(file));
    this.resolve = resolverOf({ files: new Set(project.files), text: project.text });
  }

  start(all: readonly string[]): void {
    const tests = all.filter((test) => familyOf(test) === this.family);
    this.next = [...tests, ...this.startingPoints(tests), ...this.pagesOf(all)].map((path) => ({ path, isOpen: true }));
  }

  /** Reads no further than it must, and goes on from there when asked again. */
  getsTo(source: string): boolean {
    const isFound = () => this.visited.has(source) || this.next.some(({ path }) => path === source);
    while (this.next.length > 0 && !isFound()) {
      this.project.expect(this.next.map(({ path }) => path));
      const found = [...this.next.flatMap((visit) => this.visit(visit)), ...this.takeUsedOffers()];
      this.next = found.filter(({ path, isOpen }) => this.isNews(path, isOpen));
    }
    return isFound() || this.isCalledThroughInterface(source);
  }

  /** Go's callers of a method need not import the package that implements it. */
  private isCalledThroughInterface(source: string): boolean {
    if (this.strict || this.family !== 'go') return false;
    const isNamed = namesOf(source, () => this.project.text(source)).some(
      (name) => /^[A-Z]/.test(name) && this.mentioned.has(name),
    );
    return isNamed && [...this.visited.keys()].some((path) => folderOf(path) === folderOf(source));
  }

  private startingPoints(tests: readonly string[]): string[] {
    if (this.strict) return [];
    const { text, expect } = this.project;
    expect(this.family === 'rust' ? [...tests, ...this.sources] : tests);
    const withInlineTests =
      this.family === 'rust' ? this.sources.filter((file) => /#\[(?:\w+::)?test\b/.test(text(file))) : [];
    const isDriven = tests.some((test) => drivesFromOutside(text(test)));
    return [...withInlineTests, ...(isDriven ? this.sources.filter(isStartedFromOutside) : [])];
  }

  /** The entries of a site's scripts, when tests in the server's language open it. */
  private pagesOf(tests: readonly string[]): string[] {
    const others =
      this.strict || this.family !== 'javascript' ? [] : tests.filter((test) => familyOf(test) !== this.family);
    this.project.expect(others);
    return others.some((test) => drivesBrowser(this.project.text(test))) ? this.sources.filter(isPackageEntry) : [];
  }

  private isNews(path: string, isOpen: boolean): boolean {
    return !this.visited.has(path) || (isOpen && !this.visited.get(path));
  }

  private visit({ path, isOpen }: Visit): Visit[] {
    if (!this.isNews(path, isOpen)) return [];
    this.visited.set(path, isOpen);
    const sharesPackage = (other: string) => /^(?:go|java)$/.test(this.family) && folderOf(other) === folderOf(path);
    const used = this.usedBy(path).filter((other) => isOpen || sharesPackage(other));
    const opens = (other: string) => !this.strict || isTest(other) || this.isEntry(other) || (isOpen && !isTest(path));
    return used.map((other) => ({ path: other, isOpen: opens(other) }));
  }

  /** By its name, or because it is what an import of a package around it loads. */
  private isEntry(path: string): boolean {
    if (isPackageEntry(path)) return true;
    return (
      this.family === 'javascript' &&
      ['..', '.'].some((module) => this.resolve(path, { module, names: [] })?.includes(path))
    );
  }

  private usedBy(path: string): string[] {
    const { links, words } = linksIn(path, this.project.text(path));
    for (const word of words) this.mentioned.add(word);
    const imported = links.flatMap(({ offers, ...link }) => {
      const targets = (this.resolve(path, link) ?? []).filter((target) => familyOf(target) === this.family);
      if (!offers) return targets;
      this.offered.push(...targets.map((target) => ({ path: target, names: offers })));
      return [];
    });
    const named = [...words].flatMap((word) => this.declarersOf(word));
    if (this.family !== 'go') return [...imported, ...named];
    const visible = new Set([path, ...imported].map(folderOf));
    return named.filter((file) => visible.has(folderOf(file)));
  }

  /** An entry point offers much that a test does not use. One that only passes names on is asked in its turn. */
  private takeUsedOffers(): Visit[] {
    this.project.expect(this.offered.map(({ path }) => path));
    for (const offer of this.offered.filter(({ names }) => names.includes('*')))
      offer.names = namesOf(offer.path, () => this.project.text(offer.path));
    const isUsed = ({ path, names }: { path: string; names: string[] }) =>
      names.length === 0 || isPackageEntry(path) || names.some((name) => this.mentioned.has(name));
    const used = this.offered.filter(isUsed);
    this.offered = this.offered.filter((offer) => !isUsed(offer));
    return used.map(({ path }) => ({ path, isOpen: true }));
  }

  private declarersOf(name: string): string[] {
    if (!this.declarers) {
      const files = this.usedWithoutImport();
      this.project.expect(files.filter((file) => !isNamedForItsClass(file)));
      this.declarers = new Map();
      for (const file of files) {
        for (const declared of new Set(namesOf(file, () => this.project.text(file))))
          this.declarers.set(declared, [...(this.declarers.get(declared) ?? []), file]);
      }
    }
    return this.declarers.get(name) ?? [];
  }

  private usedWithoutImport(): string[] {
    if (this.family !== 'javascript') return this.family === 'python' ? [] : this.sources;
    const isNuxt = this.project.files.some((file) => /(?:^|\/)nuxt\.config\.\w+$/.test(file));
    return isNuxt ? this.sources.filter((file) => /(?:^|\/)(?:composables|utils|stores)\//.test(file)) : [];
  }
}
