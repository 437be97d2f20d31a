import { posix } from 'node:path';
import { loadBundle } from '../../support/package';
import { folderOf, isTest, stemOf } from '../code/kinds';
import { familyOf, languageOf } from '../code/languages';
import type { SourceFile } from '../code/source-file';
import type { Rules } from '../rulebook/matcher';
import { affinity, plain, splitTestName, subjectsOf } from './names';
import type * as Reach from './reach/reach';
import { countsAsTest } from './sources';

const SCRIPT_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const PYTHON_IMPORT = /^[ \t]*(?:from +([\w.]+) +import +(\([^)]*\)|.*)|import +([\w.]+))/gm;

/** The source that a test is for, and how many folder names the closest namesake shares with it. */
interface Fit {
  source: string | undefined;
  shared: number;
}

/** Pairs the tests among `files` with their sources. */
export class TestIndex {
  /** Those that count as tests of the pyramid. */
  readonly tests: string[];
  readonly sources: string[] = [];
  private readonly reached = new Map<string, (source: string) => boolean>();
  private readonly all: Set<string>;
  private readonly testsBySubject = new Map<string, string[]>();
  private readonly sourcesBySubject = new Map<string, string[]>();
  private readonly fits = new Map<string, Fit>();
  private imported: Set<string> | undefined;

  constructor(
    private readonly files: readonly string[],
    readonly open: (path: string) => SourceFile,
    private readonly run: Rules,
    private readonly expect: (paths: readonly string[]) => void = () => {},
  ) {
    this.all = new Set(files);
    this.tests = files.filter((file) => languageOf(file) && countsAsTest(file, run));
    const counted = new Set(this.tests);
    for (const file of files.filter(languageOf)) {
      if (counted.has(file) || isTest(file)) add(this.testsBySubject, keyOf(file, splitTestName(file).subject), file);
      else this.sources.push(file);
    }
    for (const file of this.sources)
      for (const subject of subjectsOf(file)) add(this.sourcesBySubject, keyOf(file, subject), file);
  }

  readonly exists = (path: string): boolean => this.all.has(path);

  /** Tests that bear the name of `source`, less those whose folder shows that they belong to a namesake. */
  namedAfter(source: string): string[] {
    const named = subjectsOf(source).flatMap((subject) => this.testsBySubject.get(keyOf(source, subject)) ?? []);
    return named.filter((test) => affinity(test, source).shared >= this.fitOf(test).shared);
  }

  /** Undefined when no source, or more than one, fits best. */
  sourceOf(test: string): string | undefined {
    return this.fitOf(test).source;
  }

  /** Whether a test imports `source` itself. Reads every test, by its text: parsing them all would cost seconds. */
  isImported(source: string): boolean {
    this.imported ??= new Set(this.tests.flatMap((test) => importsOf(this.open(test))));
    const module = `${folderOf(source)}/${stemOf(source)}`.replace(/^\.\/|\/(?:index|__init__)$/g, '');
    const tails = module.split('/').map((_, at, parts) => `${familyOf(source)}:${parts.slice(at).join('/')}`);
    // A lone name is a package's more often than a deep file's.
    const telling = tails.length > 2 ? tails.slice(0, -1) : tails;
    return [module, ...telling].some((name) => this.imported?.has(name));
  }

  /** Whether the tests get to `source` by way of other code. The last thing to ask: it may read the whole project. */
  isReached(source: string): boolean {
    const family = familyOf(source) ?? '';
    if (!this.reached.has(family)) {
      const { strict } = this.run.rulebook.detectors.testPyramid;
      const support = this.files.filter(
        (file) => languageOf(file) && (strict ? stemOf(file) === 'conftest' : isTest(file)),
      );
      const project = { files: this.files, text: (path: string) => this.open(path).text, expect: this.expect };
      const tests = [...new Set([...this.tests, ...support])];
      this.reached.set(family, loadBundle<typeof Reach>('reach').reachedBy(tests, family, project, strict));
    }
    return this.reached.get(family)?.(source) ?? false;
  }

  /** Kept, since a project may hold a thousand files called index. */
  private fitOf(test: string): Fit {
    const known = this.fits.get(test);
    if (known) return known;
    const namesakes = this.sourcesBySubject.get(keyOf(test, splitTestName(test).subject)) ?? [];
    const ranked = namesakes.map((source) => ({ source, ...affinity(test, source) }));
    const [best, second] = ranked.sort((a, b) => b.shared - a.shared || a.onlyInSource - b.onlyInSource);
    const isTie = best?.shared === second?.shared && best?.onlyInSource === second?.onlyInSource;
    const fit = { shared: best?.shared ?? 0, source: !isTie && best?.onlyInTest === 0 ? best.source : undefined };
    this.fits.set(test, fit);
    return fit;
  }
}

function keyOf(path: string, subject: string): string {
  return `${familyOf(path)}:${plain(subject)}`;
}

function add(map: Map<string, string[]>, key: string, file: string): void {
  const files = map.get(key);
  if (files) files.push(file);
  else map.set(key, [file]);
}

/** A whole path for a relative import; else the family and the end of a path. */
function importsOf(test: SourceFile): string[] {
  if (familyOf(test.path) === 'python') {
    return [...test.text.matchAll(PYTHON_IMPORT)].flatMap(([, from, names = '', whole]) => {
      const module = (from ?? whole ?? '').replace(/^\.+/, '').replaceAll('.', '/');
      return [module, ...(names.match(/\w+/g) ?? []).map((name) => posix.join(module, name))].map(
        (tail) => `python:${tail}`,
      );
    });
  }
  if (familyOf(test.path) !== 'javascript') return [];
  return [...test.text.matchAll(SCRIPT_IMPORT)].flatMap(([, written = '']) => {
    const module = written.replace(/\.(?:[cm]?[jt]sx?|vue|svelte)$/, '').replace(/\/index$/, '');
    if (module.startsWith('.')) return [posix.join(folderOf(test.path), module)];
    return module.includes('/') ? [`javascript:${module.replace(/^(?:[@~#]|@\w+|\$lib)\//, '')}`] : [];
  });
}
