// The expression of find, and what it does for one entry.
import type { EntryKind } from '../../../support/disk';
import { matcherOf } from '../../shell/words/pattern';
import { isKnown } from '../program';
import { regexOf } from '../text/regex';

export interface Entry {
  /** As find would print it. */
  path: string;
  name: string;
  kind: EntryKind;
  isEmpty(): boolean;
}

/** Undefined for a test that is not followed, such as one of age or size: then both ways are taken. */
type Truth = boolean | undefined;

export interface Action {
  name: string;
  args: string[];
  /** `-exec ... {} +` */
  isBatch?: boolean;
}

/** Told of each action that is reached; `surely` is false when that hangs on a test that is not followed. */
type Act = (action: Action, surely: boolean) => void;
type Test = (entry: Entry, act: Act, surely: boolean) => Truth;

const TAKES_VALUE =
  /^-(?:i?l?name|i?path|i?wholename|i?regex|regextype|x?type|fstype|[acmB](?:min|time)|[acB]?newer\w*|size|perm|user|group|[ug]id|used|m(?:ax|in)depth|samefile|links|inum|files0-from|printf|fprint0?|fls)$/;
const ACTIONS = /^-(?:delete|prune|ls|fls|f?print[0f]?|(?:exec|ok)(?:dir)?)$/;
const SETTINGS = /^-(?:m(?:ax|in)depth|depth|xdev|mount|follow|noleaf|daystart|regextype|true|quit)$/;
const TYPES: Readonly<Record<EntryKind, string>> = { file: 'f', folder: 'd', link: 'l', other: 'bcps' };

/** Takes the words up to `;`, or to `{} +`, off the front of `words`. */
export function takeCommand(words: string[]): { args: string[]; isBatch: boolean } {
  const end = words.findIndex((word, at) => word === ';' || (word === '+' && words[at - 1] === '{}'));
  const isBatch = words[end] === '+';
  return { args: end === -1 ? words.splice(0) : words.splice(0, end + 1).slice(0, -1), isBatch };
}

export class Expression {
  /** In the order typed. With none typed, find prints. */
  readonly actions: Action[] = [];
  readonly settings = new Map<string, string>();
  private readonly words: string[];
  private readonly test: Test;

  constructor(words: readonly string[]) {
    this.words = [...words];
    const parts = [this.either()];
    // Only a comma or a stray bracket is left over.
    while (this.words.shift() !== undefined) parts.push(this.either());
    const typed: Test = (...given) => parts.map((part) => part(...given)).at(-1);
    const prints = this.actions.every(({ name }) => name === '-prune');
    this.test = prints ? joined(typed, this.action({ name: '-print', args: [] }), true) : typed;
  }

  apply(entry: Entry, act: Act): void {
    this.test(entry, act, true);
  }

  private either(): Test {
    let test = this.both();
    while (this.takes(/^-or?$/)) test = joined(test, this.both(), false);
    return test;
  }

  private both(): Test {
    let test: Test = () => true;
    while (!/^(?:-or?|[),])$/.test(this.words[0] ?? ')')) {
      if (!this.takes(/^-a(?:nd)?$/)) test = joined(test, this.single(), true);
    }
    return test;
  }

  private single(): Test {
    const word = this.words.shift() ?? '';
    if (word === '!' || word === '-not') {
      const inner = this.single();
      return (...given) => {
        const truth = inner(...given);
        return truth === undefined ? undefined : !truth;
      };
    }
    if (word === '(') {
      const inner = this.either();
      this.takes(/^\)$/);
      return inner;
    }
    if (/^-(?:exec|ok)(?:dir)?$/.test(word)) return this.action({ name: word, ...takeCommand(this.words) });
    const args = this.words.splice(0, word === '-fprintf' ? 2 : Number(TAKES_VALUE.test(word)));
    if (ACTIONS.test(word)) return this.action({ name: word, args });
    if (!SETTINGS.test(word)) return testOf(word, args[0] ?? '');
    this.settings.set(word, args[0] ?? '');
    return () => true;
  }

  private action(action: Action): Test {
    this.actions.push(action);
    return (_, act, surely) => {
      act(action, surely);
      return /^-(?:exec|ok|delete)/.test(action.name) && !action.isBatch ? undefined : true;
    };
  }

  private takes(word: RegExp): boolean {
    return word.test(this.words[0] ?? '') && this.words.shift() !== undefined;
  }
}

/** `-a` goes on after true, `-o` after false. */
function joined(left: Test, right: Test, goesOnAfter: boolean): Test {
  return (entry, act, surely) => {
    const first = left(entry, act, surely);
    if (first === !goesOnAfter) return first;
    const second = right(entry, act, surely && first !== undefined);
    return first === undefined && second === goesOnAfter ? undefined : second;
  };
}

function testOf(word: string, value: string): Test {
  if (!isKnown(value)) return () => undefined;
  if (/^-i?(?:name|path|wholename)$/.test(word)) {
    const fits = matcherOf(
      value.replace(/\\.|[()]/gs, (text) => text.padStart(2, '\\')),
      word.startsWith('-i'),
    );
    return ({ name, path }) => {
      const text = /^-i?name/.test(word) ? name : path;
      // With a gap at its end, a path surely fits only a pattern that ends in a star.
      return isKnown(text) ? fits(text) : (value.endsWith('*') && fits(text)) || undefined;
    };
  }
  if (/^-i?regex$/.test(word)) {
    // Which of the three syntaxes applies depends on options and on the system, so a path fits if it does in any.
    const emacs = value.replace(/\\.|[+?]/gs, (text) => text.padStart(2, '\\'));
    const readings = [regexOf(value, 'extended'), regexOf(value, 'basic'), regexOf(emacs, 'basic')];
    const wholes = readings.flatMap((regex) =>
      regex ? new RegExp(`^(?:${regex.source})$`, word === '-iregex' ? 'is' : 's') : [],
    );
    return ({ path }) =>
      wholes.length > 0 && isKnown(path) && !wholes.some((whole) => whole.test(path)) ? false : undefined;
  }
  if (word === '-type') return ({ kind }) => [...TYPES[kind]].some((letter) => value.includes(letter));
  if (word === '-empty') return (entry) => entry.isEmpty();
  return () => (word === '-false' ? false : undefined);
}
