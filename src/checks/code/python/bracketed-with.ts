// The grammar takes every `with (` for a list of items, and then loses its way in the body.

const START = /^([ \t]*)((?:async +)?with)(?= *\()/gm;
const TOKEN =
  /#.*|("""|\x27{3})[\s\S]*?\1|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|\bas\b|[()[\]{}:,]|\\\n|\n/g;

/** `with (a as b, c):` becomes `if   (a or b, c):`, which has the same length, calls and body. */
export function withoutBracketedWith(text: string): string {
  let mended = '';
  for (const { 0: start, 1: indent = '', 2: keyword = '', index } of text.matchAll(START)) {
    const head = index < mended.length ? undefined : headAt(text, index + start.length);
    if (head !== undefined) mended += text.slice(mended.length, index) + indent + 'if'.padEnd(keyword.length) + head;
  }
  return mended + text.slice(mended.length);
}

/** What stands between the keyword and its colon, as an expression. Undefined when there is no colon, as in prose. */
function headAt(text: string, from: number): string | undefined {
  let [head, depth] = ['', 0];
  TOKEN.lastIndex = from;
  for (let found = TOKEN.exec(text); found; found = TOKEN.exec(text)) {
    const [token] = found;
    head += text.slice(from + head.length, found.index);
    if (depth <= 0 && (token === ':' || token === '\n')) return token === ':' ? head : undefined;
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    head += token === 'as' ? 'or' : token === ',' && depth === 0 ? '+' : token;
  }
  return undefined;
}
