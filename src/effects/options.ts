import { isKnown, knownStart } from './shell/unknown';

// A table is one string of options, such as 'r|R|recursive t|target-directory= backup=? arg=='.
// Names joined by | mean the same; one letter is a short option. `=` takes a value, attached or as the next word;
// `=?` takes one only when attached; `==` takes two. An option that is not listed is a flag under its own name.

interface OptionStyle {
  /** Options end at the first operand, as for a wrapper or before a subcommand. */
  stopAtOperand?: boolean;
  /** No abbreviations. Without this, list any real option that is the start of a listed one. */
  exact?: boolean;
  /** `-name` is one long option, not a cluster, as in Go programs. */
  singleDash?: boolean;
}

interface GivenOption {
  /** The first name of its table entry; as typed, without dashes, when it has none. */
  name: string;
  value?: string;
  /** The other value of a `==` option. */
  second?: string;
  /** Given as `--no-name`. */
  negated?: boolean;
}

interface Entry {
  name: string;
  takes: string;
}

type Table = ReadonlyMap<string, Entry>;

/** Ask by any of an option's names, without dashes. */
export class Options {
  /** In the order typed. */
  readonly given: GivenOption[] = [];
  /** Those after `--` too. A word that starts with a gap is an operand. */
  readonly operands: string[] = [];
  /** How many operands came before `--`; undefined when there was none. */
  dashesAt: number | undefined;

  constructor(private readonly table: Table) {}

  /** Any of them is on: given, and not taken back by a later `--no-name`. */
  has(...names: string[]): boolean {
    return names.some((name) => this.all(name).length > 0 && !this.negated(name));
  }

  /** Its last mention is `--no-name`. */
  negated(name: string): boolean {
    return this.all(name).at(-1)?.negated === true;
  }

  /** The last one given. */
  value(name: string): string | undefined {
    return this.all(name).at(-1)?.value;
  }

  values(...names: string[]): string[] {
    return names.flatMap((name) => this.all(name).flatMap(({ value }) => value ?? []));
  }

  all(name: string): GivenOption[] {
    const wanted = this.table.get(name)?.name ?? name;
    return this.given.filter((option) => option.name === wanted);
  }
}

export function parseOptions(args: readonly string[], spec: string, style: OptionStyle = {}): Options {
  const table = tableOf(spec);
  const options = new Options(table);
  const pending = args.toReversed();
  for (let word = pending.pop(); word !== undefined; word = pending.pop()) {
    if (word === '--') {
      options.dashesAt = options.operands.length;
      break;
    }
    if (word === '-' || !word.startsWith('-')) {
      options.operands.push(word);
      if (style.stopAtOperand) break;
    } else if (word.startsWith('--') || style.singleDash) {
      options.given.push(longOption(word.replace(/^--?/, ''), table, pending, style));
    } else {
      readCluster(word, table, pending, options.given);
    }
  }
  for (const word of pending.reverse()) options.operands.push(word);
  return options;
}

const tables = new Map<string, Table>();

function tableOf(spec: string): Table {
  const cached = tables.get(spec);
  if (cached) return cached;
  const table = new Map<string, Entry>();
  for (const item of spec.match(/\S+/g) ?? []) {
    const cut = item.includes('=') ? item.indexOf('=') : item.length;
    const names = item.slice(0, cut).split('|');
    const entry = { name: names[0] ?? '', takes: item.slice(cut) };
    for (const name of names) table.set(name, entry);
  }
  tables.set(spec, table);
  return table;
}

function longOption(text: string, table: Table, pending: string[], style: OptionStyle): GivenOption {
  const cut = text.indexOf('=');
  const typed = cut === -1 ? text : text.slice(0, cut);
  const attached = cut === -1 ? undefined : text.slice(cut + 1);
  const opposite = typed.startsWith('no-') ? typed.slice(3) : `no-${typed}`;
  const lookups = [(name: string) => table.get(name)];
  if (!style.exact && !style.singleDash) lookups.push((name) => abbreviated(name, table));
  for (const lookup of lookups) {
    const entry = lookup(typed);
    if (entry) return withValue(entry, attached, pending);
    const negated = lookup(opposite);
    if (negated) return { name: negated.name, negated: true };
  }
  return { name: typed, value: attached };
}

function abbreviated(start: string, table: Table): Entry | undefined {
  const matches = new Set<Entry>();
  for (const [name, entry] of table) if (start && name.length > 1 && name.startsWith(start)) matches.add(entry);
  return matches.size === 1 ? [...matches][0] : undefined;
}

function readCluster(word: string, table: Table, pending: string[], given: GivenOption[]): void {
  const end = knownStart(word).length;
  for (let at = 1; at < end; at++) {
    const letter = word.charAt(at);
    const entry = table.get(letter) ?? { name: letter, takes: '' };
    given.push(withValue(entry, entry.takes ? word.slice(at + 1) || undefined : undefined, pending));
    if (entry.takes) return;
  }
  if (!isKnown(word)) given.push({ name: word.slice(end) });
}

function withValue({ name, takes }: Entry, attached: string | undefined, pending: string[]): GivenOption {
  if (takes === '' || takes === '=?') return { name, value: attached };
  const value = attached ?? pending.pop();
  return takes === '==' ? { name, value, second: pending.pop() } : { name, value };
}
