// What a web page, a chat or an old editor leaves in a file that a person keeps. Lines keep their numbers throughout.
import { Problem } from '../problem';
import { lineAt } from '../text';

const ODD = '[\\u00A0\\u2002-\\u200A\\u202F\\u3000]';
const QUOTED = /(?<=^|[\s:,[{])(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*')/.source;
const QUOTED_OR_ODD = new RegExp(`${QUOTED}|(?<=^| )#.*|${ODD}`, 'gm');
/** Beside punctuation or at either end of a line, it can only have been meant as a space. */
const IN_LAYOUT = new RegExp(`(?:^[ \\t-]*|[:,[{])${ODD}|${ODD}[ \\t]*(?:[:,\\]}#]|$)`, 'm');

const FENCE = /^[ \t]*(?:`{3,}|~{3,})[ \t]*[\w-]*[^\S\n]*$/;
const WRAPPED = /^(\s*)(`{3,}|~{3,})[ \t]*[\w-]*[^\S\n]*(\n(?:[\s\S]*\n)?)[ \t]*\2\s*$/;

export const LEGACY_CODE_PAGE = 'the file was saved in a legacy code page, such as Windows-1252';

/** Less the Markdown fence that holds the whole of it, if one does. */
export function unfenced(text: string): string {
  const [, before, , body] = WRAPPED.exec(text) ?? [];
  return body === undefined ? text : before + body;
}

/** Whether YAML holds nothing but comments. */
export function isBlank(text: string): boolean {
  return (
    unfenced(text)
      .replace(/#.*|^---/gm, '')
      .trim() === ''
  );
}

/** YAML or JSON with spaces for its no-break spaces, if they lay it out. Those in quotes stay, unless all spaces are such. */
export function withPlainSpaces(text: string): string {
  if (!new RegExp(ODD).test(text) || oddSpaceLine(text) === undefined) return text;
  if (!text.includes(' ')) return text.replace(new RegExp(ODD, 'g'), ' ');
  return text.replace(QUOTED_OR_ODD, (found) => (found.length === 1 && found !== '#' ? ' ' : found));
}

/** The first line of YAML or JSON that has a no-break space where only a space would do. */
function oddSpaceLine(text: string): number | undefined {
  const bare = withoutTexts(text);
  const at = bare.search(IN_LAYOUT);
  return at === -1 ? undefined : lineAt(bare, at);
}

/** Why `text` does not parse, when the parser's own words would mislead. `line` is where the parser gave up. */
export function pasteFault(text: string, file: string, line: number): Problem | undefined {
  const fence = text.split('\n').findIndex((one) => FENCE.test(one) && !/^\s/.test(one)) + 1;
  if (fence > 0) {
    const cure = 'Delete the fence lines, and any text outside them.';
    return Problem.at(file, fence, 'holds a Markdown code fence', cure);
  }
  const upToFault = text.split('\n', line).join('\n');
  const space = oddSpaceLine(upToFault);
  if (space !== undefined) {
    const cure = 'Type a plain space in its place; it comes with text that was copied from a page.';
    return Problem.at(file, space, 'holds a no-break space, which does not count as a space', cure);
  }
  const bare = withoutTexts(upToFault);
  // The no-break space of a legacy code page is one byte, which UTF-8 cannot read.
  const garbled = bare.search(/(?:^[ \t-]*|[:,[{])\uFFFD/m);
  if (garbled === -1) return undefined;
  const reason = `holds bytes that are not UTF-8: ${LEGACY_CODE_PAGE}`;
  return Problem.at(file, lineAt(bare, garbled), reason, 'Save the file as UTF-8.');
}

/** Reads `text` as it was meant. If only the text as it stands parses, that is what was meant. */
export function readPasted<T>(text: string, parse: (text: string) => T): T {
  const whole = unfenced(text);
  const spaced = withPlainSpaces(whole);
  if (spaced === whole) return parse(whole);
  try {
    return parse(spaced);
  } catch (fault) {
    try {
      return parse(whole);
    } catch {
      throw fault;
    }
  }
}

/** Less comments and what stands in quotes. */
function withoutTexts(text: string): string {
  return text.replace(QUOTED_OR_ODD, (found) => (found.startsWith('#') ? '' : found.length > 1 ? '""' : found));
}
