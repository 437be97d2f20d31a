import { groupBy } from '../../support/group-by';
import { wordsOf } from '../language';
import { type Note, type Source, shown, textOf } from '../source';
import { nearPairs } from './similar';

/** In words. */
const FURTHER_ON = 10;

/** Elsewhere it is a collection, from which people pick. */
const IN_CLIENT_FOLDER = /\/\.[\w-]+\/(?:skills|agents)\//;

type Placed = Note & { path: string };

/** Of two that clash, the later one is told about the earlier. `show` gives a path as the user sees it. */
export function duplicates(sources: readonly Source[], show: (path: string) => string): Placed[] {
  const named = sources.filter(({ kind }) => kind !== 'command');
  const groups = groupBy(named, (source) => `${source.kind}:${scopeOf(source)}`);
  return [...groups.values()].flatMap((peers) => [...sameNames(peers, show), ...nearDescriptions(peers, show)]);
}

/**
 * Definitions compete only with those that are loaded with them. Plugins are installed one by one, each client
 * reads its own folder, and a skills/ or agents/ folder further off holds copies or translations.
 */
function scopeOf({ plugin, path, kind }: Source): string {
  if (plugin) return `plugin ${plugin}`;
  return path.slice(0, Math.max(0, path.lastIndexOf(`/${kind}s/`))).replace(/\/\.claude$/, '');
}

function nameIn({ fields }: Source): string {
  return textOf(fields.name).normalize('NFKC');
}

function* sameNames(sources: readonly Source[], show: (path: string) => string): Iterable<Placed> {
  const firsts = new Map<string, Source>();
  for (const source of sources.filter(nameIn)) {
    const key = nameIn(source);
    const first = firsts.get(key);
    if (!first) {
      firsts.set(key, source);
      continue;
    }
    yield {
      rule: 'name-duplicate',
      path: source.path,
      line: source.frontmatter.lineOf(['name']),
      message: `the name ${shown(nameIn(source))} is also used by ${show(first.path)}`,
      fix: 'Rename one, or make one a symbolic link to the other.',
      unsure: !source.plugin && !IN_CLIENT_FOLDER.test(source.path),
    };
  }
}

function* nearDescriptions(sources: readonly Source[], show: (path: string) => string): Iterable<Placed> {
  const described = sources.map(describe);
  for (const [{ source }, twin] of nearPairs(described, (a, b) => a.name !== b.name && !areVariants(a, b))) {
    yield {
      rule: 'description-similar',
      path: source.path,
      line: source.frontmatter.lineOf(['description']),
      message: `the description is nearly that of ${show(twin.source.path)}, so the model cannot choose between them`,
      fix: 'Say what sets this one apart, or merge the two.',
    };
  }
}

interface Described {
  source: Source;
  name: string;
  words: Set<string>;
  /** The words of its description that name its subject: those of its own name, and proper nouns. */
  subjects: string[];
}

function describe(source: Source): Described {
  const [name, description] = [nameIn(source), textOf(source.fields.description)];
  const words = wordsOf(description);
  const nouns = description.match(/(?<=[^.!?\s]\s{1,9}\W?)\p{Lu}[\p{L}\p{N}]*/gu) ?? [];
  const subjects = [...wordsOf(`${name} ${nouns.join(' ')}`)].filter((word) => words.has(word));
  return { source, name, words, subjects };
}

/** One text for Python and for TypeScript, or one that adds "for Kotlin", leaves the model in no doubt. */
function areVariants(a: Described, b: Described): boolean {
  const [onlyInA, onlyInB] = [hasOwnSubject(a, b), hasOwnSubject(b, a)];
  const isWithin = (one: Described, other: Described) => [...one.words].every((word) => other.words.has(word));
  return (onlyInA && (onlyInB || isWithin(b, a))) || (onlyInB && isWithin(a, b));
}

/** The other may name it too, further on, as in "not for Word files". */
function hasOwnSubject(one: Described, other: Described): boolean {
  const [ours, theirs] = [[...one.words], [...other.words]];
  return one.subjects.some((word) => !other.words.has(word) || theirs.indexOf(word) > ours.indexOf(word) + FURTHER_ON);
}
