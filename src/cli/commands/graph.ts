import type { Command } from 'commander';
import { languageOf } from '../../checks/code/languages';
import { type Graph, importGraph } from '../../checks/graph/graph';
import { asMermaid } from '../../checks/graph/mermaid';
import { loadRulebook } from '../../checks/rulebook/load';
import { startCheck } from '../../checks/run/examine';
import { harmless } from '../../support/terminal';
import { listSome, plural } from '../../support/text';
import { projectPaths, withProgress } from '../check-input';
import { checkoutHere } from '../checkout';
import { countFrom } from '../option-values';
import { note, print, printJson } from '../output';

interface GraphOptions {
  depth?: number;
  tests?: boolean;
  json?: boolean;
}

export function registerGraph(program: Command): void {
  program
    .command('graph')
    .description('print the imports between folders as a Mermaid diagram, with cycles marked')
    .argument('[paths...]', 'folders to draw (default: the whole repository)')
    .option('--depth <levels>', 'count deeper folders as their ancestor at this depth', countFrom(1))
    .option('--tests', 'draw tests too')
    .option('--json', 'print folders, edges and cycles as JSON')
    .action(drawGraph);
}

async function drawGraph(typed: string[], { depth, tests = false, json }: GraphOptions): Promise<void> {
  const { root } = checkoutHere();
  const [check, paths] = [startCheck(root, loadRulebook(root)), projectPaths(root, typed)];
  const graph = await withProgress('Reading', (onProgress) =>
    importGraph(check, { paths, depth, withTests: tests, onProgress }),
  );
  for (const gap of gapsIn(graph)) note(harmless(gap));
  if (json) printJson(graph);
  else print(asMermaid(graph));
}

function gapsIn({ unparsed, unfollowed, unread }: Graph): string[] {
  const lost = unfollowed.map(({ file, line, module }) => `${module} (${file}:${line})`);
  const languages = [...new Set(unread.map(languageOf))].join(', ');
  return [
    unparsed.length > 0 && `Left out, as they do not parse: ${listSome(unparsed, 5)}`,
    lost.length > 0 && `Could not follow ${plural(lost.length, 'import')}: ${listSome(lost, 3)}`,
    unread.length > 0 && `Left out ${plural(unread.length, 'file')}, as imports are not followed in ${languages}.`,
  ].filter((gap) => gap !== false);
}
