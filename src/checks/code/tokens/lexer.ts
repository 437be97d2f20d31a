// For languages that have no parser here: tells strings, numbers and calls from comments, and no more.
import { languageOf } from '../languages';
import { emptyOutline, type Outline } from '../outline';
import { bareCode, blanked, isWithin } from '../ranges';
import { importsIn } from './imports';
import { inlineTestsIn } from './inline-tests';
import { hasBehaviourIn, hasLogicIn } from './logic';
import { tokenPattern } from './syntax';

const UNKNOWN_SYNTAX = /^(?:other|lua)$/;

export function outlineByTokens(text: string, path: string): Outline {
  const language = languageOf(path) ?? 'other';
  const outline: Outline = { ...emptyOutline(), exports: undefined };
  if (UNKNOWN_SYNTAX.test(language)) return { ...outline, hasBehaviour: /\S/.test(text), hasLogic: /\S/.test(text) };
  for (const { 0: token, groups = {}, index: offset } of text.matchAll(tokenPattern(language))) {
    const { comment, raw, string, name, call, number } = groups;
    const end = offset + token.length;
    if (comment) outline.nonCode.push({ offset, end });
    if (raw) outline.literals.push({ value: raw.replace(/^[br@$#]*(?:"""|["`])|(?:"""|["`])#*$/g, ''), offset, end });
    if (string) outline.literals.push({ value: unescaped(string), offset, end });
    if (number && /^\d+$/.test(number)) outline.literals.push({ value: number, offset, end });
    if (name && call) outline.calls.push({ name: text[offset - 1] === '.' ? `?.${name}` : name, offset });
  }
  const code = bareCode(text, outline);
  const inlineTests = language === 'rust' ? inlineTestsIn(code) : [];
  const tested = blanked(code, inlineTests);
  const examples = outline.literals.filter(({ value }) => value.includes('\n'));
  return {
    ...outline,
    imports: importsIn(blanked(text, outline.nonCode), language).filter(({ offset }) => !isWithin(examples, offset)),
    inlineTests,
    hasBehaviour: hasBehaviourIn(tested),
    hasLogic: hasLogicIn(tested),
  };
}

function unescaped(written: string): string {
  const escapes = written.startsWith('"') ? /\\([\\nrtx])/g : /\\(\\)/g;
  return written.slice(1, -1).replace(escapes, (_, char) => (char === '\\' ? char : ' '));
}
