// Real rulebooks are loose. A Section takes what it can from a YAML map, and remembers what it left.

import type { Finding } from '../../findings/finding';
import { editDistance, nearest } from '../../support/nearest';
import { isMap } from '../../support/objects';
import { messageOf } from '../../support/problem';
import { matchNothing } from './compile';
import { type Pattern, patternFault } from './model';

type Path = readonly (string | number)[];
type Compile = (text: string, line: number) => Pattern;

export interface Origin {
  file: string;
  lineOf(path: Path): number;
  faults: Finding[];
}

interface Notice {
  path: Path;
  reason: string;
}

/** `Detectors`, `detectors`, `max_files` and `maxFiles` are each one word. */
export function spelling(word: string): string {
  return word.toLowerCase().replace(/[-_ ]/g, '');
}

export class Section {
  /** The keys whose values were put to use. */
  readonly used = new Set<string>();
  private readonly asked: string[] = [];
  private readonly refused = new Map<string, Notice>();
  private readonly children: Section[] = [];
  private dismissal: string | undefined;

  constructor(
    private readonly map: Record<string, unknown>,
    private readonly origin: Origin,
    readonly path: Path = [],
  ) {}

  /** The first of `names` that is present, converted. A value that does not convert earns a notice. */
  take<T>(names: string, expected: string, convert: (value: unknown, path: Path) => T | undefined): T | undefined {
    const key = this.keyFor(names);
    if (key === undefined) return undefined;
    const [value, path] = [this.map[key], [...this.path, key]];
    const converted = value === null ? undefined : convert(value, path);
    if (converted !== undefined || value === null) this.used.add(key);
    else this.refused.set(key, { path, reason: `it should be ${expected}` });
    return converted;
  }

  peek(names: string): unknown {
    return this.map[this.keyFor(names) ?? ''];
  }

  keys(): string[] {
    return Object.keys(this.map);
  }

  text(names: string): string | undefined {
    return this.take(names, 'text', asText);
  }

  texts(names: string): string[] | undefined {
    return this.take(names, 'text or a list of texts', asTexts);
  }

  number(names: string): number | undefined {
    return this.take(names, 'a number, 0 or more', (value) => {
      const number = Number(asText(value)?.replace(/(?<=\d)[,_](?=\d{3}\b)/g, ''));
      return number >= 0 && Number.isFinite(number) ? number : undefined;
    });
  }

  flag(names: string): boolean | undefined {
    return this.take(names, 'true or false', asFlag);
  }

  choice<T extends string>(names: string, choices: readonly T[], aliases: Record<string, T> = {}): T | undefined {
    return this.take(names, `one of ${choices.join(', ')}`, (value) => {
      const word = spelling(String(value).trim());
      return choices.find((choice) => spelling(choice) === word) ?? new Map(Object.entries(aliases)).get(word);
    });
  }

  patterns(names: string, compile: Compile): Pattern[] | undefined {
    return this.take(names, 'a pattern or a list of patterns', (value, path) => {
      const texts = typeof value === 'string' && value ? [value] : asTexts(value);
      return texts?.map((text, index) => this.compiled(text, this.origin.lineOf([...path, index]), compile));
    });
  }

  /** `true` and `false` stand for a map that holds only `enabled`. */
  section(names: string): Section | undefined {
    return this.take(names, 'a map of settings', (value, path) => {
      if (isMap(value)) return this.child(value, path);
      return asFlag(value) === undefined ? undefined : this.child({ enabled: value }, path);
    });
  }

  /** A list of maps, a map of maps by name, or a single map. */
  sections(names: string): Section[] | undefined {
    return this.take(names, 'a list of maps', (value, path) => {
      if (!Array.isArray(value) && !isMap(value)) return undefined;
      if (isMap(value) && !Object.values(value).some(isMap)) return [this.child(value, path)];
      const items: [string | number, unknown][] = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
      return items.flatMap(([step, item]) => {
        const child = this.child(isMap(item) ? item : {}, [...path, step]);
        return isMap(item) ? [child] : child.dismiss('it should be a map');
      });
    });
  }

  /** Gives up on the whole section, with one notice in place of one for each of its keys. */
  dismiss(reason: string): [] {
    this.dismissal = reason;
    return [];
  }

  /** For a section that is switched off, whose other keys are unused on purpose. */
  ignoreRest(): [] {
    for (const key of this.keys()) this.used.add(key);
    return [];
  }

  notices(): Notice[] {
    if (this.dismissal) return [{ path: this.path, reason: this.dismissal }];
    const unused = this.keys().filter((key) => !this.used.has(key));
    const own = unused.map((key) => this.refused.get(key) ?? { path: [...this.path, key], reason: this.whyNot(key) });
    return [...own, ...this.children.flatMap((child) => child.notices())];
  }

  private keyFor(names: string): string | undefined {
    const wanted = names.split('|');
    this.asked.push(...wanted);
    const free = this.keys().filter((key) => !this.used.has(key));
    return wanted.flatMap((name) => free.filter((key) => spelling(key) === spelling(name)))[0];
  }

  private whyNot(key: string): string {
    const known = nearest(key, this.asked) ?? '';
    const edits = editDistance(spelling(key), spelling(known));
    if (edits === 0) return 'another key already sets it';
    return edits <= 2 && !/\d/.test(key) && key.length > 4 ? `did you mean ${known}?` : 'nothing reads this key';
  }

  private child(map: Record<string, unknown>, path: Path): Section {
    const child = new Section(map, this.origin, path);
    this.children.push(child);
    return child;
  }

  private compiled(text: string, line: number, compile: Compile): Pattern {
    try {
      return compile(text, line);
    } catch (error) {
      const reason = messageOf(error).replace(/^Invalid regular expression: .*: | - use .*$/gs, '');
      const fix = 'Correct it; put a backslash before a bracket that stands for itself.';
      this.origin.faults.push(patternFault(this.origin.file, { text, line }, `is not valid (${reason})`, fix));
      return matchNothing(text, line);
    }
  }
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() || undefined : undefined;
}

function asTexts(value: unknown): string[] | undefined {
  const texts = (Array.isArray(value) ? value : [value]).filter((item) => item !== null).map(asText);
  return texts.every((text) => text !== undefined) ? texts : undefined;
}

function asFlag(value: unknown): boolean | undefined {
  if (typeof value === 'object') return undefined;
  if (/^(?:true|yes|on)$/i.test(String(value))) return true;
  return /^(?:false|no|off)$/i.test(String(value)) ? false : undefined;
}
