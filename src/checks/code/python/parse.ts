import { parser } from '@lezer/python';
import { emptyOutline, type Parse } from '../outline';
import { withoutBracketedWith } from './bracketed-with';
import { walk } from './walk';

/**
 * Valid Python that the grammar lacks, and a stand-in for each. A stand-in has the length of what it replaces, so the
 * tree's offsets still hold for the real text, from which names and values are read.
 */
const GAPS: [RegExp, (written: string) => string][] = [
  [/\f/g, () => ' '],
  [/(?<=\n)[ \t]+$/g, (indent) => '\n'.repeat(indent.length)],
  [/\\(?=\n[ \t]*\n)/g, () => ' '],
  [/\\(?=\{\{|\}\})/g, asName],
  [/\byield(?=[ \t]*(?:$|[)#;]))/gm, asName],
  [/(?<![\w.])\d[\d_]*\.(?![\d.a-df-z_])/gi, (number) => number.replace('.', '0')],
  [/^[ \t]*case [^\n]*\w\(\)[^\n]*/gm, (line) => line.replace(/(?<=\w)\(\)/g, '  ')],
  [/(?<= as )(?:[([][\w\s,.*()]{1,200}[)\]]|\w+(?:\.\w+|\[\w+\])+)(?=[ \t]*(?:,|:[ \t]*(?:#|$)))/gm, asName],
  [/\b(?:for|lambda) [\w, =*/()]{1,200}?(?: in\b|:)/g, (head) => head.replace(/(?<=[ ,])[*/](?=[\w,:])/g, '_')],
  [/(?<=\w\[(?:[\w, ]{0,80}, )?)\*(?=\w)/g, asName],
  [/^[ \t]*@[\w.]+(?:\[\w+\]|\(\))\.(?=\w)/gm, (head) => head.replace(/[[\]()]/g, '_')],
  [/(?<=^[ \t]*(?:(?:async )?def|class|type) \w+\[)(?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\])*\])+(?=\] *[(:=])/gm, asName],
  [/(?<=^[ \t]*for [\w, ()]+ in (?:\*[\w.]+, *)*)\*(?=\w)/gm, asName],
  [/(?<=[\s=(,[{])t(?=["'])/g, () => 'f'],
];

export const parse: Parse = (text) => {
  const outline = emptyOutline();
  const errorAt = walk(parser.parse(withinGrammar(text)).topNode, text, outline);
  return errorAt === undefined ? outline : { reason: 'invalid syntax', offset: errorAt };
};

function asName(written: string): string {
  return '_'.padEnd(written.length);
}

function withinGrammar(text: string): string {
  return GAPS.reduce((mended, [gap, standIn]) => mended.replace(gap, standIn), withoutBracketedWith(text));
}
