import { loadBundle } from '../../support/package';
import { decodeText } from '../../support/text';
import { hasGeneratedContent, isBinary } from './generated';
import type * as JavaScript from './javascript/parse';
import { languageOf } from './languages';
import type { Literal, Outline, Parse, SyntaxFault } from './outline';
import type * as Python from './python/parse';
import { bareCode, isWithin } from './ranges';
import { outlineByTokens } from './tokens/lexer';

const READ_AS_JAVASCRIPT = ['javascript', 'typescript', 'vue', 'svelte', 'astro'];

/** A syntax tree takes about a hundred times its text in memory. */
const MAX_PARSED_CHARACTERS = 1_500_000;

let javascript: Parse | undefined;
let python: Parse | undefined;

/** Loads the parser, if this is the first file of its language. */
export function parserFor(path: string): Parse {
  const language = languageOf(path) ?? '';
  if (language === 'python') {
    python ??= loadBundle<typeof Python>('parse-python').parse;
    return python;
  }
  if (!READ_AS_JAVASCRIPT.includes(language)) return outlineByTokens;
  javascript ??= loadBundle<typeof JavaScript>('parse-javascript').parse;
  return javascript;
}

function countLines(text: string): number {
  let lines = text === '' || text.endsWith('\n') ? 0 : 1;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** One version of one file. It is read and parsed only when a detector asks, and at most once. */
export class SourceFile {
  readonly language: string | undefined;
  /** Set once `outline` has been asked for and the file did not parse. */
  syntaxFault: SyntaxFault | undefined;
  private content: { text: string | undefined } | undefined;
  private parsed: { outline: Outline | undefined } | undefined;
  private bare: string | undefined;
  private starts: number[] | undefined;

  constructor(
    readonly path: string,
    private readonly read: () => Buffer | undefined,
  ) {
    this.language = languageOf(path);
  }

  static of(path: string, text: string): SourceFile {
    return new SourceFile(path, () => Buffer.from(text));
  }

  /** Binary, generated or not a regular file. */
  get isSkipped(): boolean {
    return this.load() === undefined;
  }

  /** With LF line ends. Empty for a skipped file. */
  get text(): string {
    return this.load() ?? '';
  }

  get lineCount(): number {
    return countLines(this.text);
  }

  get outline(): Outline | undefined {
    this.parsed ??= { outline: this.parse() };
    return this.parsed.outline;
  }

  /** The text less comments, markup and what strings hold. */
  get code(): string {
    this.bare ??= bareCode(this.text, this.outline ?? outlineByTokens(this.text, this.path));
    return this.bare;
  }

  /** The strings and numbers of the product, so not those of inline tests. */
  get values(): Literal[] {
    const { literals = [], inlineTests = [] } = this.outline ?? {};
    return inlineTests.length === 0 ? literals : literals.filter(({ offset }) => !isWithin(inlineTests, offset));
  }

  placeOf(offset: number): { line: number; column: number } {
    this.starts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.starts[low] ?? 0) + 1 };
  }

  /** The line that holds `offset`; of a very long line, the part around it. */
  lineAround(offset: number): string {
    const before = this.text.slice(Math.max(0, offset - 200), offset);
    return before.slice(before.lastIndexOf('\n') + 1) + this.text.slice(offset, offset + 200).split('\n', 1)[0];
  }

  private load(): string | undefined {
    if (!this.content) {
      const bytes = this.read();
      const text = bytes && !isBinary(bytes) ? decodeText(bytes) : undefined;
      this.content = { text: text === undefined || hasGeneratedContent(this.path, text) ? undefined : text };
    }
    return this.content.text;
  }

  private parse(): Outline | undefined {
    if (!this.language || this.isSkipped) return undefined;
    const result = this.parseWith(parserFor(this.path));
    if (!('reason' in result)) return result;
    this.syntaxFault = result;
    return undefined;
  }

  private parseWith(parse: Parse): Outline | SyntaxFault {
    if (this.text.length > MAX_PARSED_CHARACTERS) return { reason: 'it is too large', offset: 0 };
    try {
      return parse(this.text, this.path);
    } catch (error) {
      if (error instanceof RangeError) return { reason: 'it is nested too deeply', offset: 0 };
      throw error;
    }
  }
}
