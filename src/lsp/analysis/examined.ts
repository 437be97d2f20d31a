import { setImmediate as nextTurn } from 'node:timers/promises';
import { parserFor, SourceFile } from '../../checks/code/source-file';
import { type Check, type Examined, examine } from '../../checks/run/examine';
import { examineBatch } from '../../checks/run/pool';
import { signatureOf } from '../../support/disk';
import { childOf } from '../../support/paths';
import type { Drafts } from './drafts';

/** Says how far a long piece of work has come. False ends it. */
export type OnProgress = (done: number, total: number) => boolean;

/** Few enough that an edit which comes meanwhile hardly waits. */
const BATCH = 20;

/** What the detectors found in single files, kept until a file changes. */
export class ExaminedFiles {
  private readonly known = new Map<string, { draft?: string; signature?: string; result: Examined }>();

  constructor(
    private readonly check: Check,
    private readonly drafts: Drafts,
  ) {}

  of(path: string): Examined {
    const known = this.current(path);
    if (known) return known;
    const draft = this.drafts.get(path);
    if (draft === undefined) return this.readAll([path])[0] as Examined;
    parserFor(path);
    // Or an hour of typing in one long file would add up to a pattern that takes too long.
    this.check.matcher.renewAllowances();
    const result = examine(SourceFile.of(path, draft), this.check);
    this.known.set(path, { draft, result });
    return result;
  }

  /** Lets other work in between. False when `onProgress` ended it. */
  async prepare(paths: readonly string[], onProgress: OnProgress): Promise<boolean> {
    const isMissing = (path: string) => !this.drafts.has(path) && !this.current(path);
    const missing = paths.filter(isMissing);
    for (let at = 0; at < missing.length; at += BATCH) {
      if (!onProgress(paths.length - missing.length + at, paths.length)) return false;
      this.readAll(missing.slice(at, at + BATCH).filter(isMissing));
      await nextTurn();
    }
    return onProgress(paths.length, paths.length);
  }

  forgetChanged(): void {
    for (const [path, { signature }] of this.known)
      if (signature !== undefined && signature !== this.signatureOf(path)) this.known.delete(path);
  }

  private current(path: string): Examined | undefined {
    const known = this.known.get(path);
    return known?.draft === this.drafts.get(path) ? known?.result : undefined;
  }

  /** The signature comes first, so that a file which changes while it is read is read again. */
  private readAll(paths: string[]): Examined[] {
    const signatures = paths.map((path) => this.signatureOf(path));
    const results = examineBatch(paths, this.check);
    for (const [at, result] of results.entries()) this.known.set(result.path, { signature: signatures[at], result });
    return results;
  }

  private signatureOf(path: string): string {
    return signatureOf(childOf(this.check.root, path));
  }
}
