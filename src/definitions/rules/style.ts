import { estimateTokens } from '../language';
import type { BodyLine } from '../markdown';
import { type Note, type Source, textOf } from '../source';

const MOST = { skill: { lines: 500, tokens: 5000 }, agent: { lines: 300, tokens: 3000 } };

const PERSONA =
  /^[\s>*_]*(?:you(?: are|['’]re) (?:now )?(?:an? |(?:the|my) .{0,40}?\b(?:expert|best|greatest|specialist|assistant)\b)|(?:you (?:will |must |should )?)?act(?:ing)? as (?:an?|the) |(?:imagine|pretend) (?:that )?you(?: are|['’]re) |as an? (?:[\w-]+ ){0,3}(?:expert|specialist|engineer|assistant)\b|I am an? )/i;
const OPENING_LINES = 3;

const HYPE =
  /\b(?:revolutionary|revolutioni[sz]es?|cutting[- ]edge|world[- ]class|best[- ]in[- ]class|state-of-the-art|game[- ]chang(?:ing|er)|blazing(?:ly)?[- ]fast|lightning[- ]fast|supercharge[sd]?|industry[- ]leading|unparalleled|ground-?breaking|enterprise[- ]grade)\b/i;
/** Ordinary enough in instructions, but empty in a description. */
const PUFF = /\b(?:powerful|ultimate|amazing|incredible|seamless(?:ly)?|effortless(?:ly)?|next[- ]generation)\b/i;
const QUOTED_OR_URL = /"[^"]*"|“[^“”]*”|:\/\/\S+|\]\([^()]*\)/g;
const WARNS_AGAINST = /\b(?:avoid|never|don['’]t|do not|no|not|banned|instead of|such as|words like)\b/i;

const DRAWING = /[\u2500-\u259f|/\\_=+*#~^<>()[\]'`.,:@-]/g;
const RULE_OR_TABLE = /^[\s|:-]*$|^\s*([=*_])(?:\s*\1)*\s*$/;
const FILE_TREE = /[├└]─+ +\S*\w/;
const BOXED_TABLE = /[┬┼┴╤╪╧╦╬╩]/;
const FRAMED = /^\s*([║│┃|*#]).*\1\s*$/;
const ART_LINES = 3;

export function* bodyLength({ kind, lines, body }: Source): Iterable<Note> {
  const most = kind === 'agent' ? MOST.agent : MOST.skill;
  const fix = 'Keep the main steps here, and move the detail to files that are read when needed.';
  // Only a skill has a published limit.
  const unsure = kind === 'agent';
  const tokens = estimateTokens(body.map(({ text }) => text).join('\n'));
  if (lines.length > most.lines) {
    const message = `the ${kind} has ${lines.length} lines; keep it within ${most.lines}`;
    yield { rule: 'body-long', line: most.lines + 1, message, fix, unsure };
  } else if (tokens > most.tokens) {
    const message = `the body is about ${tokens} tokens; keep it within ${most.tokens}`;
    yield { rule: 'body-long', line: body[0]?.line ?? 1, message, fix, unsure };
  }
}

export function* skillStyle({ fields, frontmatter, body }: Source): Iterable<Note> {
  const description = { line: frontmatter.lineOf(['description']), prose: textOf(fields.description) };
  const written = body.filter(({ prose }) => prose.trim() !== '');
  const opening = written.filter(({ prose }) => !prose.startsWith('#')).slice(0, OPENING_LINES);
  const persona = [description, ...opening].find(({ prose }) => PERSONA.test(prose));
  if (persona) {
    const message = 'opens with a persona, which tells the model nothing about the task';
    yield { rule: 'persona-opener', line: persona.line, message, fix: 'Start with what to do.' };
  }
  const inDescription = description.prose.replace(QUOTED_OR_URL, '');
  yield* marketing(description.line, HYPE.exec(inDescription) ?? PUFF.exec(inDescription));
  for (const { line, prose } of written.filter(({ prose }) => HYPE.test(prose) && !WARNS_AGAINST.test(prose))) {
    yield* marketing(line, HYPE.exec(prose.replace(QUOTED_OR_URL, '')));
  }
  yield* asciiArt(body);
}

function* marketing(line: number, match: RegExpExecArray | null): Iterable<Note> {
  if (!match) return;
  yield { rule: 'marketing-words', line, message: `"${match[0]}" is a marketing word`, fix: 'Say what it does.' };
}

/** A run of lines that are mostly strokes, or that lie in a frame begun by such a line. */
function* asciiArt(body: readonly BodyLine[]): Iterable<Note> {
  let run = 0;
  for (const { line, prose } of body) {
    run = isDrawn(prose) || (run > 0 && FRAMED.test(prose)) ? run + 1 : 0;
    if (run !== ART_LINES) continue;
    const message = 'ASCII art costs tokens each time the skill loads';
    yield { rule: 'ascii-art', line: line - run + 1, message, fix: 'Remove it, or fence a diagram that is needed.' };
  }
}

function isDrawn(prose: string): boolean {
  if (prose === '' || /[a-z]{4}/i.test(prose) || RULE_OR_TABLE.test(prose) || FILE_TREE.test(prose)) return false;
  if (BOXED_TABLE.test(prose)) return false;
  const ink = prose.replace(/\s/g, '');
  const isListOrTable = /^\s*(?:[-*+] |\|.*[\p{L}\p{N}\p{Emoji_Presentation}✓✗].*\|\s*$)/u.test(prose);
  return ink.length >= 3 && !isListOrTable && ink.replace(DRAWING, '').length <= ink.length * 0.4;
}
