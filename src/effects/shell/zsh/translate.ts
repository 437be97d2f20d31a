// The Bash tool runs zsh on macOS, and the parser knows only bash. So the forms that only zsh has are put into bash.
import { type ParsedScript, parse } from '../parse';
import { codeOnly } from './code-only';

/** These parse as bash, but mean something else. */
const MISREAD = />[>&]?!|>[>&]\||>>&|&[!|]|<\d*-\d*>|(?:^|[\s;&|(){])repeat\s/;
const MOST_EDITS = 200;

export function parseEither(text: string): ParsedScript {
  const script = parse(text);
  return translated(text, script) ?? script;
}

/** Undefined when `script`, the text read as bash, is right or is no better read as zsh. */
export function translated(text: string, script: ParsedScript): ParsedScript | undefined {
  if (!script.errors?.length && !MISREAD.test(text)) return undefined;
  let [bash, code] = [text, codeOnly(text)];
  for (let count = 0; count < MOST_EDITS; count++) {
    const edits = nextEdits(code, bash);
    if (!edits) break;
    for (const [from, to, by] of edits.toReversed()) {
      bash = bash.slice(0, from) + by + bash.slice(to);
      code = code.slice(0, from) + codeOnly(by) + code.slice(to);
    }
  }
  const result = bash === text ? undefined : parse(bash);
  return result?.errors?.length ? undefined : result;
}

type Edit = [from: number, to: number, by: string];
/** `code` is the text with all that is quoted blanked out. Edits come in the order of the text. */
type Form = [pattern: RegExp, edits: (found: RegExpExecArray, code: string, text: string) => Edit[] | undefined];

function nextEdits(code: string, text: string): Edit[] | undefined {
  for (const [pattern, editsOf] of FORMS) {
    for (const found of code.matchAll(pattern)) {
      const edits = editsOf(found, code, text);
      if (edits) return edits;
    }
  }
  return undefined;
}

const endOf = (found: RegExpExecArray) => found.index + found[0].length;

function instead(by: string | ((found: RegExpExecArray) => string)): Form[1] {
  return (found) => [[found.index, endOf(found), typeof by === 'string' ? by : by(found)]];
}

/** A pattern that fits only where a command begins. */
function leading(source: string): RegExp {
  return new RegExp(String.raw`(?<=(?:^|[;&|(){\n]|\b(?:do|then|else|time))[ \t]{0,80})${source}`, 'g');
}

/** Where the brackets that are open at `from` close, or, with `atLineEnd`, where the command that begins there ends. */
function closing(code: string, from: number, atLineEnd = false): number {
  let depth = 0;
  for (let at = from; at < code.length; at++) {
    const character = code.charAt(at);
    if ('({'.includes(character)) depth++;
    else if (')}'.includes(character) && --depth < 0) return at;
    else if (atLineEnd && depth === 0 && ';\n'.includes(character)) return at;
  }
  return code.length;
}

/** Puts `do` and `done` around what follows the head of a loop: a list in braces, or one command. */
function loop(code: string, head: Edit): Edit[] {
  const [from, to, by] = head;
  const start = to + (/^[\s;]*/.exec(code.slice(to, to + 200))?.[0].length ?? 0);
  if (/^do\b/.test(code.slice(start, start + 3))) return [[from, start, `${by}; `]];
  const end = code[start] === '{' ? closing(code, start + 1) + 1 : closing(code, start, true);
  return [
    [from, start, `${by}; do `],
    [end, end, '; done'],
  ];
}

const shortFor: Form[1] = (found, code, text) => {
  const close = closing(code, endOf(found));
  const head = `for ${found[2]} in ${text.slice(endOf(found), close).replaceAll('\n', ' ')}`;
  const end = found[1] && leading(String.raw`end\b`).exec(code.slice(close));
  if (!end) return loop(code, [found.index, close + 1, head]);
  const start = close + 1 + (/^[\s;]*/.exec(code.slice(close + 1))?.[0].length ?? 0);
  return [
    [found.index, start, `${head}; do `],
    [close + end.index, close + endOf(end), 'done'],
  ];
};

const repeat: Form[1] = (found, code, text) => {
  const start = endOf(found);
  const first = code[start + 1] === '(' ? closing(code, start + 2) + 1 : start;
  const end = first + (/^[^\s;]*/.exec(code.slice(first))?.[0].length ?? 0);
  const count = text.slice(start, end);
  const turns = /^(?:[1-9]|1[0-2])$/.test(count) ? `{1..${count}}` : `${count} 2`;
  return loop(code, [found.index, end, `for repeat in ${turns}`]);
};

/** `if [[ a ]] { b } else { c }`, one clause at a time. */
const bracedIf: Form[1] = (found, code) => {
  const open = endOf(found) - 1;
  const close = closing(code, open + 1);
  const [rest = '', keyword] = /^\s*(elif|else\s*\{)/.exec(code.slice(close + 1)) ?? [];
  const then: Edit = [open, open, '; then '];
  if (keyword === 'elif') return [then, [close + 1, close + 1, ';']];
  const end = keyword ? closing(code, close + 1 + rest.length) + 1 : close + 1;
  return [then, ...(keyword ? [[close + 1, close + 1, ';'] as Edit] : []), [end, end, '; fi']];
};

/** What may stand in the brackets after a glob. `e` and `+` run code, and are not among it. */
export const QUALIFIERS =
  /^(?:[-.@/=*%^,NDFMTUGnpRWXrwxAIEsSt]|[oO][nLlamcdN]|[amcLl][Mwhmsdkgp]?[-+]?\d+|Y\d+|\[[-\d,]+\])*(?::[htreaAlu])*$/;

const TEST = String.raw`(?:\[\[[^\n]{1,500}?\]\]|\(\([^\n]{1,500}?\)\))[ \t]*`;

const FORMS: Form[] = [
  [/>>&[!|]?|&>>[!|]/g, instead('&>>')],
  [/(?:>&|&>)[!|]/g, instead('&>')],
  [/>>[!|]|>!/g, instead(([typed]) => typed.slice(0, -1))],
  [/(?<![&|])&[!|]/g, instead('&')],
  [/<\d*-\d*>/g, instead('[0-9]*')],
  // Each of the names is given every word.
  [
    leading(String.raw`for[ \t]+(\w+)[ \t]+(?!in\b)(\w+)[ \t]+in\b([^;\n]*)[;\n]\s*do\b`),
    (found, _, text) => {
      const [, first = '', second = ''] = found;
      const head = text.slice(found.index, endOf(found)).replace(new RegExp(`\\s${second}(?=\\s+in\\b)`), '');
      return [[found.index, endOf(found), `${head} ${second}=$${first};`]];
    },
  ],
  [/(?<=\s)=\(/g, instead('<(')],
  [leading(String.raw`for(each)?[ \t]+(\w+)[ \t]*\((?!\()`), shortFor],
  [
    leading(String.raw`for[ \t]+(?:\w+[ \t]+in\b|\(\()`),
    (found, code, text) => {
      const end = found[0].endsWith('(') ? closing(code, endOf(found) - 1) + 1 : closing(code, endOf(found), true);
      const isShort = !/^[\s;_]*do\b/.test(code.slice(end)) && end < code.length;
      return isShort ? loop(code, [found.index, end, text.slice(found.index, end)]) : undefined;
    },
  ],
  [leading(String.raw`repeat[ \t]+`), repeat],
  [
    leading(String.raw`(?:while|until)[ \t]+${TEST}(?=\{)`),
    (found, code) => loop(code, [endOf(found), endOf(found), '']),
  ],
  [leading(String.raw`(?:el)?if[ \t]+${TEST}\{`), bracedIf],
  [leading(String.raw`(?:function[ \t]*)?\(\)[ \t]*(?=\{)`), instead('')],
  [/(?<=\}[ \t]{1,80})always(?=\s*\{)/g, instead(';')],
  [/(?<=[^\s;&{][ \t]{1,80})\}(?![^\s;&|)<>])/g, instead('; }')],
  // Both become extended globs, which the parser takes for part of the word.
  [
    /(?<=[\w./\]}])\(([^()\s]+)\)/g,
    (found, code) => {
      const [, inside = ''] = found;
      const word = /\S*$/.exec(code.slice(Math.max(0, found.index - 500), found.index))?.[0] ?? '';
      const isLast = !/[^\s;&|)<>]/.test(code.charAt(endOf(found)));
      const qualifies = isLast && QUALIFIERS.test(inside) && /[*?[/.]/.test(word);
      return qualifies || inside.includes('|')
        ? [[found.index, found.index + 1, qualifies ? '@(#q' : '@(']]
        : undefined;
    },
  ],
];
