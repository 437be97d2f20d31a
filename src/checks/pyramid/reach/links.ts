// What a file leads to, by its text: parsing a whole project would cost seconds.
import { nameOf } from '../../../support/paths';
import { isTest } from '../../code/kinds';
import { familyOf } from '../../code/languages';
import { importsIn } from '../../code/tokens/imports';

export interface Link {
  module: string;
  names: string[];
  /** For a re-export, the names under which it is offered; `*` for all that the module has. */
  offers?: string[];
}

const SCRIPT_IMPORT =
  /(?:\bexport\s+(\*(?:\s+as\s+\w+)?|\{[^{}]*\})\s*from|\b(?:from|import|require)\s*\(?)\s*['"`]([^'"`\n]+)['"`]/g;
const TYPE_IMPORT = /^(?:import|export) type\s[^'"=]*['"].*/gm;
const PYTHON_IMPORT = /^[ \t]*(?:from +([\w.]+) +import +(\([^)]*\)|.*)|import +(.*))/gm;
/** Django and its like name modules in strings. */
const DOTTED_STRING = /["']([a-z_][\w.]*)[.:](\w+)["']/g;
const COMMENT = /(?<![:\w"'`/*])(?:\/\/.*|\/\*[\s\S]*?\*\/|# .*)/g;

/** The imports of a file, and the words of the rest. */
export function linksIn(path: string, written: string): { links: Link[]; words: Set<string> } {
  const text = written.replace(COMMENT, '');
  const family = familyOf(path);
  const wordsOf = (code: string) => new Set(code.match(/[A-Za-z_]\w*/g));
  if (family === 'javascript') {
    const code = text.replace(TYPE_IMPORT, '');
    const links = [...code.matchAll(SCRIPT_IMPORT)].map(([, offered, module = '']) => {
      return { module, names: [], offers: offered === undefined ? undefined : offersIn(offered) };
    });
    return { links, words: wordsOf(code.replace(SCRIPT_IMPORT, '')) };
  }
  if (family !== 'python') return { links: family === 'go' ? importsIn(text, 'go') : [], words: wordsOf(text) };
  const isPackage = nameOf(path) === '__init__.py';
  const links = [...text.matchAll(PYTHON_IMPORT)].flatMap(([, from, list = '', plain = '']): Link[] => {
    if (from === undefined) return itemsOf(plain).map(([module = '']) => ({ module, names: [] }));
    return itemsOf(list).map(([name = '', alias = name]) => {
      return { module: from, names: [name], offers: isPackage && !from.endsWith('.') ? [alias] : undefined };
    });
  });
  const named = isTest(path)
    ? []
    : [...text.matchAll(DOTTED_STRING)].map(([, module = '', name = '']) => ({ module, names: [name] }));
  const rest = isPackage ? text.replace(PYTHON_IMPORT, '').replace(/^__all__\b[^\])]*/gm, '') : text;
  return { links: [...links, ...named], words: wordsOf(rest) };
}

/** Undefined when the default export is among them, which a user may call anything. */
function offersIn(offered: string): string[] | undefined {
  const names = itemsOf(offered).map((item) => item.at(-1) ?? '');
  return names.includes('default') ? undefined : names;
}

/** Each with its alias, if it has one. */
function itemsOf(list: string): string[][] {
  const items = list.replace(/[(){}\\]|\btype\s/g, '').split(',');
  return items.map((item) => item.trim().split(/\s+as\s+/)).filter(([name]) => name);
}
