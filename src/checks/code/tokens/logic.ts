// Whether a file of a language without a parser does anything. `code` has its comments and strings blanked.

const HEADING =
  /^[ \t]*(?:import\s*\([^)]*\)|(?:pub(?:\([^)]*\))?\s+)?(?:use|mod)\s[^;]*;|(?:package|import|using|namespace|@|#!?\[|<\?php).*)/gm;
const ONLY_SIGNATURES = /^\s*(?:(?:public|internal|sealed|partial)\s+)*(?:@?interface|protocol|module\s+[\w.]+\s*\{)/;

/** A body that only hands over a field, or stores its arguments. */
const ACCESSOR =
  /\{\s*(?:return\s+(?:this\.|\$this->|self\.)?\w+\s*;?\s*|(?:(?:(?:this\.|\$this->|self\.)?\w+\s*=\s*\$?\w+|super\([\w\s,]*\))\s*;\s*)*)\}/g;
const FUNCTION = [
  /\)[^;{}()=\n]{0,120}\s*(?:(?:throws|where)\b[^;{}]*)?\{/,
  /\)\s*(?::[^={\n]+)?(?:=>?|->)\s*\S/,
  /^[ \t]*(?:defp?|function|sub)\s|\bdo(?:\s*\|[^|]*\|)?$/m,
  /^[ \t]*(?:if|for|while|unless|case)\b/m,
];
const TYPE_HEAD = /\b(?:class|record|struct|enum)\s+\w+[^{;]*/g;

export function hasBehaviourIn(code: string): boolean {
  const body = code.replace(HEADING, '');
  return /\w/.test(body) && (!ONLY_SIGNATURES.test(body) || hasLogicIn(code));
}

export function hasLogicIn(code: string): boolean {
  const body = code
    .replace(HEADING, '')
    .replace(ACCESSOR, ';')
    .replace(TYPE_HEAD, (head) => (head.includes('\n') ? head : ''));
  return FUNCTION.some((sign) => sign.test(body));
}
