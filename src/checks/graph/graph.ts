import { folderOf, isTest } from '../code/kinds';
import { familyOf, languageOf } from '../code/languages';
import { isWithin } from '../code/ranges';
import type { SourceFile } from '../code/source-file';
import { hasResolver, resolverOf } from '../imports/resolve';
import type { Resolve } from '../imports/sources';
import { isAmong } from '../run/check';
import { type Check, checkedAmong, openIn } from '../run/examine';
import type { OnProgress } from '../run/pool';
import { workingSnapshot } from '../run/snapshot';
import { cyclesIn } from './cycles';

export interface Graph {
  folders: string[];
  edges: { from: string; to: string; imports: number; inCycle: boolean }[];
  /** Groups of folders that all reach one another. */
  cycles: string[][];
  /** Files whose imports are missing, because they do not parse. */
  unparsed: string[];
  /** Imports that point into the project and lead to none of its files, such as those of generated code. */
  unfollowed: { file: string; line: number; module: string }[];
  /** Files in a language whose imports are not followed. */
  unread: string[];
}

interface GraphRequest {
  paths: string[];
  /** Deeper folders count as their ancestor at this depth. */
  depth: number | undefined;
  withTests: boolean;
  onProgress: OnProgress;
}

export function importGraph(check: Check, { paths, depth, withTests, onProgress }: GraphRequest): Graph {
  const snapshot = workingSnapshot(check.root);
  const files = checkedAmong(snapshot.files, check);
  const resolve = resolverOf({ files: new Set(files), text: (path) => openIn(snapshot, path).text });
  const isDrawn = (file: string) => isAmong(paths, file) && (withTests || !isTest(file));
  const code = files.filter((file) => isDrawn(file) && !/^(?:shell|powershell|)$/.test(languageOf(file) ?? ''));
  const sources = code.filter(hasResolver);
  const nodeOf = (file: string) => folderOf(file).split('/').slice(0, depth).join('/');
  const links = new Map(sources.map((file) => [nodeOf(file), new Map<string, number>()]));
  const unparsed: string[] = [];
  const unfollowed: Graph['unfollowed'] = [];
  for (const [done, path] of sources.entries()) {
    onProgress(done, sources.length);
    const [file, counts] = [openIn(snapshot, path), links.get(nodeOf(path))];
    const { targets, lost } = importsOf(file, resolve);
    unfollowed.push(...lost);
    for (const to of [...targets].filter(isDrawn).map(nodeOf)) {
      if (to !== nodeOf(path) && links.has(to)) counts?.set(to, (counts.get(to) ?? 0) + 1);
    }
    if (file.syntaxFault) unparsed.push(path);
  }
  return { ...withCycles(links), unparsed, unfollowed, unread: code.filter((file) => !hasResolver(file)) };
}

function importsOf(file: SourceFile, resolve: Resolve): { targets: Set<string>; lost: Graph['unfollowed'] } {
  const { imports = [], inlineTests = [] } = file.outline ?? {};
  const resolved = imports
    .filter(({ offset }) => !isWithin(inlineTests, offset))
    .map((found) => ({ ...found, targets: resolve(file.path, found) }));
  // An import of a whole package is one import, however many files that has.
  const most = /^(?:go|java)$/.test(familyOf(file.path) ?? '') ? 1 : undefined;
  return {
    targets: new Set(
      resolved.flatMap(({ targets = [] }) =>
        targets.toSorted((a, b) => Number(isTest(a)) - Number(isTest(b))).slice(0, most),
      ),
    ),
    lost: resolved
      .filter(({ targets }) => targets?.length === 0)
      .map(({ module, offset }) => ({ file: file.path, line: file.placeOf(offset).line, module })),
  };
}

function withCycles(links: Map<string, Map<string, number>>): Pick<Graph, 'folders' | 'edges' | 'cycles'> {
  const folders = [...links.keys()].sort();
  const targetsOf = (folder: string) => [...(links.get(folder)?.keys() ?? [])].sort();
  const cycles = cyclesIn(folders, targetsOf);
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((folder) => [folder, cycle])));
  const edges = folders.flatMap((from) =>
    targetsOf(from).map((to) => {
      const inCycle = cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(to);
      return { from, to, imports: links.get(from)?.get(to) ?? 0, inCycle };
    }),
  );
  return { folders, edges, cycles };
}
