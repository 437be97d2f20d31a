import { replaceLine } from '../edits';
import type { Edit } from '../flaw';
import { likelyMeant, respelt } from '../names';
import { type Note, type Source, shown } from '../source';
import { splitTools, toolName } from '../tool-list';
import { TOOLS } from '../vocabulary';

export function* toolLists(source: Source): Iterable<Note> {
  const keys = source.kind === 'agent' ? ['tools'] : ['allowed-tools', 'disallowed-tools'];
  for (const key of [...keys, 'disallowedTools']) {
    for (const [index, item] of [source.fields[key]].flat().entries()) {
      const lineOf = () => source.frontmatter.lineOf([key, index]);
      for (const entry of splitTools(item)) yield* checkEntry(source, entry, lineOf);
    }
  }
}

function* checkEntry(source: Source, entry: string, lineOf: () => number): Iterable<Note> {
  const name = toolName(entry);
  if (name === entry ? entry.includes(')') : !entry.endsWith(')')) {
    const message = `the brackets in ${shown(entry)} do not pair up`;
    yield { rule: 'field-value', line: lineOf(), message, fix: 'Write each entry like Read or Bash(git diff *).' };
    return;
  }
  if (TOOLS.includes(name) || name.startsWith('mcp__') || name.includes('*')) return;
  const exact = respelt(name, TOOLS);
  const meant = exact ?? likelyMeant(name, TOOLS);
  // A skill may be written for another client, whose tools have other names.
  if ((!meant || (!exact && name.length < 3)) && source.kind !== 'agent') return;
  yield {
    rule: 'tool-unknown',
    line: lineOf(),
    message: `${shown(name || entry)} is no tool of Claude Code`,
    fix: meant ? `Did you mean ${meant}?` : 'Name a built-in tool, or an MCP tool as mcp__server__tool.',
    edit: exact && source.kind === 'agent' ? respell(source, lineOf(), name, exact) : undefined,
  };
}

function respell({ lines }: Source, line: number, from: string, to: string): Edit | undefined {
  const text = lines[line - 1] ?? '';
  // Comments and patterns in brackets are matched too, so that what is in them stays.
  const mended = text.replace(/\s#.*|\([^)]*\)|[\w-]+/g, (word) => (word === from ? to : word));
  return mended === text ? undefined : replaceLine(line, mended);
}
