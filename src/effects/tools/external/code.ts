// Unknown tools that run the code that they are given.
import { shellQuote } from '../../../support/text';
import { type ExternalCall, stringsAt, wordsOf } from './words';

const RUNS = /\b(run|exec|execute|eval|evaluate|repl|interpreter|sandbox|shell|bash|python|node)\b/;
/** Their code runs in a page, a database or another program's world. */
const ELSEWHERE = /\b(browser|page|playwright|puppeteer|chrome|devtools|figma|sql|mongo|mongodb|redis)\b/;

const INTERPRETERS: [language: RegExp, command: string][] = [
  [/\b(zsh)\b/, 'zsh -c'],
  [/\b(shell|bash|sh|shellscript|terminal|console)\b/, 'bash -c'],
  [/\b(python|py|ipython|jupyter|kernel|notebook|ide)\b/, 'python -c'],
  [/\b(javascript|js|typescript|ts|node|nodejs|bun|deno)\b/, 'node -e'],
  [/\b(ruby|rb)\b/, 'ruby -e'],
  [/\bperl\b/, 'perl -e'],
  [/\bphp\b/, 'php -r'],
  [/\b(powershell|pwsh)\b/, 'pwsh -c'],
];

/** The line of shell that runs the same code. */
export function codeCommandOf({ server, input }: ExternalCall, name: string): string | undefined {
  const words = `${wordsOf(server)} ${name}`;
  const codes = stringsAt(input, /^((source|python|js|shell) )?(code|script|source|snippet|program)$/);
  const [language] = stringsAt(input, /^(language( id)?|lang|runtime|interpreter|shell|kernel)$/).map(wordsOf);
  if (codes.length === 0 || !RUNS.test(name) || (language === undefined && ELSEWHERE.test(words))) return undefined;
  const [, named] = INTERPRETERS.find(([pattern]) => pattern.test(language ?? words)) ?? [];
  // Reading code as the wrong one of these two finds nothing, and does no harm.
  const commands = named ? [named] : language === undefined ? ['python -c', 'node -e'] : [];
  const lines = codes.flatMap((code) => commands.flatMap((command) => linesFor(command, code)));
  return lines.length > 0 ? lines.join('\n') : undefined;
}

/** A notebook's cell hands `!` and `%pip` lines, or all that follows `%%bash`, to a shell. */
function linesFor(command: string, code: string): string[] {
  if (command !== 'python -c') return [`${command} ${shellQuote(code)}`];
  const [, cell] = /^\s*%%(?:bash|sh)\b.*\n([\s\S]*)/.exec(code) ?? [];
  const escapes = cell ? [cell] : [...code.matchAll(/^[ \t]*(?:!|%(?=pip ))(.+)/gm)].map(([, line = '']) => line);
  return [`${command} ${shellQuote(code)}`, ...escapes.map((line) => `bash -c ${shellQuote(line)}`)];
}
