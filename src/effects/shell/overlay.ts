import type { Disk, EntryKind } from '../../support/disk';
import { childOf, nameOf, type PathStyle, parentOf } from '../../support/paths';
import { isKnown } from './unknown';

export type Entry =
  { kind: 'file'; text: string } | { kind: 'link'; target: string } | { kind: 'folder' } | { kind: 'gone' };

/** A copy stands for whatever was at `of` at that moment, so a whole tree moves in one change. */
export type Change = Entry | { kind: 'copy'; of: string };

interface Dated {
  change: Change;
  time: number;
}

/** Where a path leads: to an entry made by the command, or else to a path on the real disk. */
interface Found {
  entry?: Entry;
  /** The path itself, then each place that it was copied from. */
  trail: string[];
}

/** The disk as it will be partway through a command: the real one, under the changes made so far. */
export class Overlay implements Disk {
  private readonly history = new Map<string, Dated[]>();
  private readonly names = new Map<string, Set<string>>();
  private readonly realKinds = new Map<string, EntryKind | undefined>();
  private readonly hidden: { from: number; to: number }[] = [];
  private readonly journal: Dated[][] = [];
  private time = 0;
  /** Above zero while what is walked will not really happen. */
  supposed = 0;

  constructor(
    readonly real: Disk,
    private readonly style: PathStyle,
    /** Told of work, in steps, so that a very deep path or a long chain of copies meets a limit. */
    private readonly spend: (steps: number) => void,
  ) {}

  kind(path: string): EntryKind | undefined {
    const { entry, trail } = this.find(path);
    if (entry) return entry.kind === 'gone' ? undefined : entry.kind;
    const origin = trail.at(-1) ?? path;
    if (!this.realKinds.has(origin)) this.realKinds.set(origin, this.real.kind(origin));
    return this.realKinds.get(origin);
  }

  linkTarget(path: string): string | undefined {
    const { entry, trail } = this.find(path);
    if (!entry) return this.real.linkTarget(trail.at(-1) ?? path);
    return entry.kind === 'link' ? entry.target : undefined;
  }

  list(folder: string): string[] {
    const { entry, trail } = this.find(folder);
    const real = entry ? [] : this.real.list(trail.at(-1) ?? folder);
    const touched = new Set(trail.flatMap((path) => [...(this.names.get(this.key(path)) ?? [])]));
    if (touched.size === 0) return real;
    return [...new Set([...real, ...touched])].filter((name) => !touched.has(name) || this.kind(childOf(folder, name)));
  }

  text(path: string): string | undefined {
    const { entry, trail } = this.find(path);
    if (!entry) return this.real.text(trail.at(-1) ?? path);
    return entry.kind === 'file' && isKnown(entry.text) ? entry.text : undefined;
  }

  /** What the command itself has put in the file, gaps and all. */
  written(path: string): string | undefined {
    const { entry } = this.find(path);
    return entry?.kind === 'file' ? entry.text : undefined;
  }

  /** All that the file holds comes from this command. */
  isMade(path: string): boolean {
    const text = this.written(path);
    return text !== undefined && (isKnown(text) || !this.real.kind(this.originOf(path)));
  }

  /** The file that this one is a copy of, or else itself. */
  originOf(path: string): string {
    return this.find(path).trail.at(-1) ?? path;
  }

  /** Missing folders on the way are made too: a later step that needs them would fail otherwise. */
  record(path: string, change: Change): void {
    const parent = parentOf(path);
    if (change.kind !== 'gone' && parent !== path && !this.kind(parent)) this.record(parent, { kind: 'folder' });
    const changes = this.history.get(this.key(path)) ?? [];
    changes.push({ change, time: this.time++ });
    this.journal.push(changes);
    this.history.set(this.key(path), changes);
    this.names.set(this.key(parent), (this.names.get(this.key(parent)) ?? new Set<string>()).add(nameOf(path)));
  }

  /** Runs alternatives, of which only one will really happen: none sees the changes of another. */
  eachApart<T, R>(alternatives: readonly T[], run: (alternative: T) => R[]): R[] {
    const span = { from: this.time, to: this.time };
    this.hidden.push(span);
    const results = alternatives.flatMap((alternative) => {
      span.to = this.time;
      return run(alternative);
    });
    this.hidden.pop();
    return results;
  }

  /** Runs what will not really happen, and forgets its changes. */
  supposing(run: () => void): void {
    const kept = this.journal.length;
    this.supposed++;
    run();
    this.supposed--;
    for (const changes of this.journal.splice(kept)) changes.pop();
  }

  private find(path: string): Found {
    const trail = [path];
    let before = this.time;
    if (path.length > 500) this.spend(path.length / 100);
    for (let current = path; before > 0; trail.push(current)) {
      const newest = this.newestAlong(current, before);
      if (!newest) break;
      const { change, at, time } = newest;
      if (change.kind !== 'copy') return { entry: at === current ? change : { kind: 'gone' }, trail };
      this.spend(0.02 * trail.length);
      current = change.of + current.slice(at.length);
      before = time;
    }
    return { trail };
  }

  /** The latest change to the path or to a folder above it. */
  private newestAlong(path: string, before: number): (Dated & { at: string }) | undefined {
    const visible = ({ time }: Dated) =>
      time < before && !this.hidden.some(({ from, to }) => time >= from && time < to);
    let newest: (Dated & { at: string }) | undefined;
    for (let at = path, last = ''; at !== last; last = at, at = parentOf(at)) {
      const dated = this.history.get(this.key(at))?.findLast(visible);
      if (dated && (!newest || dated.time > newest.time)) newest = { ...dated, at };
    }
    return newest;
  }

  private key(path: string): string {
    return this.style.ignoreCase ? path.toLowerCase() : path;
  }
}
