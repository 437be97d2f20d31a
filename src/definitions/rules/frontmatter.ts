import { opensFrontmatter } from '../frontmatter';
import { DASHES, unwrapping } from '../pasted';
import type { Note, Source } from '../source';

const QUOTE = 'Quote the value and indent with spaces; mault lint --fix does it.';
const REWRITE =
  'Give each field once, close quotes and brackets, and put text of several lines, indented, under "key: |".';

export function* frontmatterSyntax(source: Source): Iterable<Note> {
  const { kind, lines, frontmatter, wrapper } = source;
  if (wrapper) {
    yield {
      rule: 'frontmatter-missing',
      line: wrapper.opening + 1,
      message: 'a Markdown code fence stands around the frontmatter, so it is not read',
      fix: 'Delete the fence lines; mault lint --fix does it.',
      edit: unwrapping(lines, wrapper),
    };
  } else if (frontmatter.end === 0 && kind !== 'command') yield missing(lines);
  for (const { line, reason, tolerated, edit, fix = edit ? QUOTE : REWRITE } of frontmatter.flaws) {
    // A hint such as [file] [format] is how Claude Code's manual writes it, and no other client reads its commands.
    const isHint = lines[line - 1]?.startsWith('argument-hint:');
    if (tolerated && isHint && kind === 'command') continue;
    // Only skills have a specification, and it asks for real YAML.
    const [rule, verdict] =
      tolerated && (kind !== 'skill' || isHint)
        ? (['frontmatter-lenient', 'loads in Claude Code, but is not valid YAML'] as const)
        : (['frontmatter-yaml', 'the frontmatter is not valid YAML'] as const);
    yield { rule, line, message: `${verdict}: ${reason}`, fix, edit };
  }
  const start = wrapper?.start ?? 0;
  const dashes = lines.findIndex((line, at) => at > start && at < frontmatter.end - 1 && line.includes('---'));
  if (dashes === -1 || !frontmatter.fields) return;
  yield {
    rule: 'frontmatter-dashes',
    line: dashes + 1,
    message: 'Claude Code ends the frontmatter at this "---" and drops the rest of it',
    fix: 'Use fewer than three dashes in a row.',
  };
}

function missing(lines: readonly string[]): Note {
  const note = { rule: 'frontmatter-missing', line: 1 } as const;
  if (opensFrontmatter(lines)) {
    return { ...note, message: 'the frontmatter is never closed', fix: 'End it with a line of just ---.' };
  }
  const blanks = lines.findIndex((line) => line.trim() !== '');
  if (blanks > 0 && opensFrontmatter(lines.slice(blanks))) {
    const edit = { line: 1, count: blanks, lines: [] };
    return { ...note, message: 'the frontmatter does not start on line 1', fix: 'Remove the blank lines.', edit };
  }
  const fix = 'Start the file with a line of ---, then name: and description:, then another ---.';
  if (blanks === -1) return { ...note, message: 'the file is empty', fix };
  const late = lines.findIndex((line) => DASHES.test(line));
  if (late === -1 || !/^(?:name|description):/.test(lines[late + 1] ?? '')) {
    return { ...note, message: 'there is no YAML frontmatter', fix };
  }
  const above = /^\s*(?:```|~~~)/.test(lines[late - 1] ?? '') ? 'text and a Markdown code fence' : 'text';
  const message = `the frontmatter on line ${late + 1} is not read, because of the ${above} above it`;
  return { ...note, message, fix: 'Start the file with the frontmatter.' };
}
