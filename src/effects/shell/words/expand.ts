import { LIMITS, tooLarge } from '../../../support/limits';
import { nameOf } from '../../../support/paths';
import { type CommandExpansionPart, forEachChild, type SyntaxNode, type Word } from '../parse';
import { assign, hasOption, lookUp, SLOT, type State, type Variable } from '../state';
import { capture, subshell } from '../subshell';
import { isKnown, isOnlyGaps, madeFrom, unknown } from '../unknown';
import type { Walker } from '../walker';
import { expandZshParameter, withBraces } from '../zsh/parameters';
import { expandQualified } from '../zsh/qualifiers';
import { translated } from '../zsh/translate';
import { evaluate, numberText } from './arithmetic';
import { expandBraces } from './braces';
import { expandGlob } from './glob';
import { expandParameter } from './parameters';
import { hasWildcard } from './pattern';
import { type Atom, atomsOf, fieldsOf, type Piece, piece, textOf } from './pieces';
import type { Scope } from './scope';

type Substitution = Pick<CommandExpansionPart, 'script' | 'text'>;

export interface Expanded<T> {
  state: State;
  value: T;
}

/** Every value that `compute` may have: a substitution with branches in it has more than one. */
export function expandEach<T>(walker: Walker, state: State, compute: (expander: Expander) => T): Expanded<T>[] {
  const outputs = new Map<Substitution, string[]>();
  const results: Expanded<T>[] = [];
  const plans: number[][] = [[]];
  for (const plan of plans) {
    const expander = new Expander(walker, state, outputs, plan, plans);
    const value = compute(expander);
    results.push({ state: expander.state, value });
  }
  return results;
}

export class Expander implements Scope {
  /** How the last command substitution ended, which is how an assignment ends. */
  status: State['status'] = 'ok';
  private readonly taken: number[] = [];

  constructor(
    readonly walker: Walker,
    public state: State,
    private readonly outputs: Map<Substitution, string[]>,
    /** Which way to go at each choice; past its end, the first way, and the others are added to `plans`. */
    private readonly plan: readonly number[],
    private readonly plans: number[][],
  ) {}

  /** The words that one word becomes as an argument. */
  words(word: Word): string[] {
    if (!word.parts && !word.text.includes('~')) return [word.value];
    const atoms = atomsOf(word);
    const braced = atoms.some((atom) => atom.type === 'Piece' && atom.kind === 'bare' && atom.text.includes('{'));
    const separators = this.variable('IFS')?.values[0] ?? ' \t\n';
    const fields = (braced ? expandBraces(this.walker, atoms) : [atoms]).flatMap((each) =>
      fieldsOf(this.expand(each, false), separators),
    );
    if (!braced && fields.length > 1) this.walker.countWords(fields.length / 4);
    return fields.flatMap(({ text, pattern }) => {
      if (hasOption(this.state, 'noglob') || !hasWildcard(pattern)) return text;
      const qualified = expandQualified(this.walker, this.state, pattern);
      if (qualified) return qualified;
      const paths = expandGlob(this.walker, this.state, pattern);
      return paths.length > 0 ? paths : text;
    });
  }

  text(word: Pick<Word, 'text' | 'value' | 'parts'>): string {
    return textOf(this.expand(atomsOf(word), false));
  }

  pieces(word: Word, quoted = false): Piece[] {
    return this.expand(atomsOf(word), quoted);
  }

  /** The inside of double quotes, or of a heredoc. */
  quoted(parts: NonNullable<Word['parts']>): Piece[] {
    const atoms = parts.map((part) => (part.type === 'Literal' ? piece('quoted', part.value) : part));
    return this.expand(atoms, true);
  }

  variable(name: string): Variable | undefined {
    if (!/^[1-9]\d*$/.test(name)) return lookUp(this.walker.world, this.state, name === 'BASH_SOURCE' ? '0' : name);
    const all = this.state.vars.get(SLOT.positional)?.values;
    // An argument with a gap may stand for many, as {} does after find -exec.
    const value = all?.[Number(name) - 1] ?? all?.findLast((argument) => !isKnown(argument));
    return all && { values: value === undefined ? [] : [value] };
  }

  set(name: string, value: string): void {
    this.state = assign(this.walker.world, this.state, name, { values: [value] });
  }

  search(node: SyntaxNode): void {
    if (node.type === 'CommandExpansion' || node.type === 'ArithmeticCommandExpansion') this.outputsOf(node);
    else if (node.type === 'ProcessSubstitution') this.part(node, false);
    else forEachChild(node, (child) => this.search(child));
  }

  choose(choices: readonly string[]): string {
    if (choices.length === 1) return choices[0] ?? '';
    const planned = this.plan[this.taken.length];
    if (planned === undefined) {
      this.walker.step(choices.length);
      for (let other = 1; other < choices.length; other++) this.plans.push([...this.taken, other]);
    }
    this.taken.push(planned ?? 0);
    return choices[planned ?? 0] ?? '';
  }

  private expand(atoms: Atom[], quoted: boolean): Piece[] {
    let length = 0;
    const braced = withBraces(atoms, () => this.walker.isZsh(this.state));
    return (quoted ? braced : this.withTilde(braced)).flatMap((atom) => {
      const pieces = this.part(atom, quoted);
      const added = pieces.reduce((sum, { text }) => sum + text.length + 1, 0);
      this.walker.countText(added + (pieces.length - 1) * 64);
      length += added;
      if (length > LIMITS.commandLength) throw tooLarge('A word in this command', LIMITS.commandLength);
      return pieces;
    });
  }

  private part(atom: Atom, quoted: boolean): Piece[] {
    const kind = quoted ? 'quoted' : 'split';
    switch (atom.type) {
      case 'Piece':
        return [quoted ? piece('quoted', atom.text) : atom];
      case 'DoubleQuoted':
      case 'LocaleString':
        return atom.parts.length > 0 ? this.quoted(atom.parts) : [piece('quoted', '')];
      case 'SimpleExpansion':
        return expandParameter(this, { text: atom.text, parameter: atom.text.slice(1) }, quoted);
      case 'ParameterExpansion':
        return this.walker.nested(
          () => expandZshParameter(this, atom.text, quoted) ?? expandParameter(this, atom, quoted),
        );
      case 'CommandExpansion':
        return [piece(kind, this.choose(this.outputsOf(atom)))];
      case 'ArithmeticExpansion':
        return [piece(kind, numberText(evaluate(this, atom.expression)))];
      case 'ProcessSubstitution':
        return [piece('quoted', this.pipeFor(atom, atom.operator === '>'))];
      default:
        return [piece('quoted', atom.text)];
    }
  }

  private outputsOf(substitution: Substitution, state = this.state): string[] {
    const known = this.outputs.get(substitution);
    this.status = 'either';
    if (known) return known;
    const { text } = substitution;
    const inside = text.replace(/^(?:[$<>]\(|`)|[)`]$/g, '');
    const script = substitution.script && (translated(inside, substitution.script) ?? substitution.script);
    if (!script) this.walker.unknowable('syntax', text);
    const ends = script ? subshell(this.walker, capture(state), (start) => this.walker.visit(script, [start])) : [];
    const outputs = [...new Set(ends.map(({ out = '' }) => labelled(withoutFinalNewlines(out), text)))];
    if (outputs.length === 0) outputs.push(unknown(text));
    if (ends.every(({ status }) => status === 'ok')) this.status = 'ok';
    this.outputs.set(substitution, outputs);
    return outputs;
  }

  /** The /dev/fd path for <(...) or >(...), holding what the commands print. */
  private pipeFor(substitution: Substitution, writes: boolean): string {
    const state = writes ? { ...this.state, stdin: { text: unknown(substitution.text) } } : this.state;
    const path = `/dev/fd/${62 + this.walker.serial()}`;
    this.walker.disk.record(path, { kind: 'file', text: `${this.outputsOf(substitution, state).join('\n')}\n` });
    return path;
  }

  private withTilde(atoms: Atom[]): Atom[] {
    const [first, ...rest] = atoms;
    const tilde = first?.type === 'Piece' && first.kind === 'bare' && /^(\w+=)?~([\w.+-]*)(\/.*|$)/s.exec(first.text);
    if (!tilde) return atoms;
    const [, name = '', user = '', path = ''] = tilde;
    if (path === '' && rest.length > 0 && !rest[0]?.text.startsWith('/')) return atoms;
    return [piece('quoted', name + this.homeOf(user)), piece('bare', path), ...rest];
  }

  private homeOf(user: string): string {
    const { home, env } = this.walker.world;
    const name = { '': 'HOME', '+': 'PWD', '-': 'OLDPWD' }[user];
    if (typeof name === 'string') return this.variable(name)?.values[0] ?? unknown(`~${user}`);
    if (user === env.USER || user === nameOf(home)) return home;
    return user === 'root' ? '/root' : `/home/${user}`;
  }
}

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** Output of which nothing is known is shown as the substitution was typed. */
function labelled(output: string, typed: string): string {
  return isOnlyGaps(output) ? madeFrom(output, typed) : output;
}
