// The forms of ${...} that only zsh has.
import { parse, type Word } from '../parse';
import { madeFrom } from '../unknown';
import { type Atom, type Piece, piece, textOf } from '../words/pieces';
import type { Scope } from '../words/scope';
import { MODIFIERS, modified } from './modifiers';

const WITH_MODIFIERS = new RegExp(
  String.raw`^\$\{(\w+(?:\[[^\]]*\])?|@)(${MODIFIERS.source.replace('$)', '(?=\\}$))')})\}$`,
);
const WITH_FLAGS = /^\$\{(?:\(([^()]*)\)|(?=[=~^$"]\S))([=~^]*)(.+)\}$/s;
const UNBRACED = new RegExp(`^(\\[[-\\d]+\\])?(${MODIFIERS.source})?`);

function wordOf(text: string): Word | undefined {
  const command = parse(`: ${text}`).commands[0]?.command;
  const [word] = command?.type === 'Command' ? command.args : [];
  return word?.type === 'Word' ? word : undefined;
}

/** Undefined for a form that bash has too. */
export function expandZshParameter(scope: Scope, text: string, quoted: boolean): Piece[] | undefined {
  const inner = (typed: string) => {
    const word = wordOf(typed);
    return word ? scope.pieces(word, quoted) : [];
  };
  const [, name, modifiers = ''] = WITH_MODIFIERS.exec(text) ?? [];
  // With a variable of that name, ${text:l} is a slice in bash.
  if (name && !scope.state.vars.has(modifiers.split(':')[1] ?? '')) {
    const change = (value: string) => modified(scope.walker, scope.state, value, modifiers);
    return inner(`\${${name}}`).map((each) => (each.kind === 'break' ? each : piece(each.kind, change(each.text))));
  }
  const [, flags = '', signs = '', rest] = WITH_FLAGS.exec(text) ?? [];
  if (rest === undefined) return undefined;
  const isNested = /^["$]/.test(rest);
  const pieces = inner(isNested ? rest : `\${${rest}}`);
  const isPlain = /^[@fuoOn]*$/.test(flags) && (!isNested || /["})]$/.test(rest));
  if (!isPlain) return [piece('quoted', madeFrom(textOf(pieces), text))];
  const splits = flags.includes('f') || /[=~]/.test(signs);
  return splits ? pieces.map((each) => (each.kind === 'break' ? each : piece('split', each.text))) : pieces;
}

/** zsh reads `$f:h` and `$a[1]` as bash would with braces around them. `isZsh` is asked only where that matters. */
export function withBraces(atoms: Atom[], isZsh: () => boolean): Atom[] {
  const at = atoms.findIndex((atom, index) => {
    const next = atoms[index + 1];
    return (
      atom.type === 'SimpleExpansion' && /^\$\w/.test(atom.text) && next?.type === 'Piece' && /^[:[]/.test(next.text)
    );
  });
  const [name, ...following] = at === -1 ? [] : atoms.slice(at);
  if (!name) return atoms;
  const end = following.findIndex(({ type }) => type !== 'Piece');
  const pieces = following.slice(0, end === -1 ? undefined : end) as Piece[];
  const [suffix = ''] = UNBRACED.exec(textOf(pieces)) ?? [];
  const [braced] = (suffix && isZsh() && wordOf(`\${${name.text.slice(1)}${suffix}}`)?.parts) || [];
  if (!braced) return [...atoms.slice(0, at + 1), ...withBraces(following, isZsh)];
  let left = suffix.length;
  const rest = pieces.map(({ kind, text }) => {
    const kept = text.slice(left);
    left = Math.max(0, left - text.length);
    return piece(kind, kept);
  });
  return [...atoms.slice(0, at), braced, ...withBraces([...rest, ...following.slice(pieces.length)], isZsh)];
}
