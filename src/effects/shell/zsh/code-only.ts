const SPECIAL = /\\[\s\S]|['"\n]|\$\{|(?<![^\s;&|])#|(?<!<)<<-?[ \t]*(?:'([^'\n]+)'|"([^"\n]+)"|\\?([\w.-]+))/g;
const ENDS: Readonly<Record<string, RegExp>> = { "'": /'/g, '"': /\\[\s\S]|"/g, '${': /[{}]/g, '#': /(?=\n)/g };

/** Shell text with `_` for each character of a quote, a `${...}`, a comment or a heredoc, so that a pattern finds only syntax. */
export function codeOnly(text: string): string {
  let code = '';
  const blank = (from: number, to: number, filler = '_') => {
    code += text.slice(code.length, from) + filler.repeat(to - from);
    SPECIAL.lastIndex = to;
  };
  const delimiters: string[] = [];
  SPECIAL.lastIndex = 0;
  for (let found = SPECIAL.exec(text); found; found = SPECIAL.exec(text)) {
    const [token, ...names] = found;
    const after = found.index + token.length;
    if (token.startsWith('<<')) delimiters.push(names.join(''));
    else if (token === '\n')
      blank(
        after,
        delimiters.splice(0).reduce((at, name) => pastHeredoc(text, at, name), after),
        '\n',
      );
    else if (token.startsWith('\\')) blank(found.index, after, token === '\\\n' ? ' ' : '_');
    else blank(found.index, pastQuote(text, after, token), token === '#' ? ' ' : '_');
  }
  return code + text.slice(code.length);
}

function pastQuote(text: string, from: number, opening: string): number {
  const end = ENDS[opening] as RegExp;
  let depth = 0;
  end.lastIndex = from;
  for (let found = end.exec(text); found; found = end.exec(text)) {
    if (found[0] === '{') depth++;
    else if (found[0].length < 2 && depth-- === 0) return end.lastIndex;
  }
  return text.length;
}

function pastHeredoc(text: string, from: number, delimiter: string): number {
  for (let at = from; at < text.length; ) {
    const end = text.indexOf('\n', at) + 1 || text.length;
    if (text.slice(at, end).trim() === delimiter) return end;
    at = end;
  }
  return text.length;
}
