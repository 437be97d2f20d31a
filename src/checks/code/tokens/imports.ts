import type { Import } from '../outline';

const USUAL =
  /^[ \t]*(?:import(?: static)?|using|use|require|#include)[ \t]+(?:[^\n'"]{0,200} from )?["'<]?([\w.:/@-]+)/gm;
const GO = /^import\s*(?:\([^)]*\)|.*)/gm;
const RUST = /^[ \t]*(?:pub(?:\([^)]*\))?\s+)?use\s+(?:::)?([\w:]*)([^;]*);|(?<![\w$:])crate(?:::\w+)+/gm;

/** `code` has its comments blanked. */
export function importsIn(code: string, language: string): Import[] {
  if (language === 'go') {
    return [...code.matchAll(GO)].flatMap(({ 0: block, index }) =>
      [...block.matchAll(/(?:import +)?(?:[\w.]+ +)?"([^"]+)"/g)].map(({ 1: module = '', index: at }) => {
        return { module, names: [], offset: index + at };
      }),
    );
  }
  return [...code.matchAll(language === 'rust' ? RUST : USUAL)].map(
    ({ 0: whole, 1: module = whole, 2: rest = '', index }) => ({
      module,
      names: rest.startsWith('{') ? pathsInGroup(rest) : [],
      offset: index + whole.search(/\S/),
    }),
  );
}

/** Rust's `{a::{b, c}, d as e}` is `a::b`, `a::c` and `d`. */
function pathsInGroup(group: string): string[] {
  const [paths, prefixes]: [string[], string[]] = [[], []];
  for (const [token, name, opens] of group.replace(/\sas\s+\w+/g, '').matchAll(/([\w:*]*)(\{)|[\w:*]+|\}/g)) {
    if (opens) prefixes.push(name ?? '');
    else if (token === '}') prefixes.pop();
    else paths.push(prefixes.join('') + token);
  }
  return paths;
}
