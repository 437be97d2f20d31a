// When the findings of one checkout are worked out. An edit gets a quick pass over its own file; once the typing pauses,
// a thorough pass finds what the edit, or a change on the disk, means for the others.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Checkout } from '../git/layout';
import { signatureOf } from '../support/disk';
import { childOf } from '../support/paths';
import type { GoOn } from './check/examined';
import type { Found } from './found';
import { Judge } from './judge';
import { SETTINGS_FILES } from './settings/faults';

export interface Outlet {
  /** Only the findings of `files` are taken. Those in `edited` are told even if nothing has changed. */
  show(findings: Found[], files: readonly string[] | 'all', edited: readonly string[]): void;
  fail(error: unknown): void;
}

/** Keys that come closer together share a pass. */
const QUICK_AFTER_MS = 15;
const THOROUGH_AFTER_MS = 400;
/** How long a quick pass waits for a busy thread before it shows the rest. */
const PATIENCE_MS = 100;
const GIT_STATE = ['HEAD', 'index', 'logs/HEAD', 'reftable/tables.list'];

export class Project {
  readonly judge: Judge;
  private isWhole = false;
  private isBehindDisk = true;
  private soonReadsDisk = false;
  private isClosed = false;
  private stamp: string;
  private readonly edited = new Set<string>();
  private readonly timers: { quick?: NodeJS.Timeout; thorough?: NodeJS.Timeout } = {};
  /** The looks at the tree take turns, and all who wait for one of a kind share it. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Map<boolean, Promise<void>>();

  constructor(
    readonly checkout: Checkout,
    private readonly outlet: Outlet,
    /** Whether the editor tells of changes on the disk. If not, each pause in typing looks for them. */
    private readonly isWatched: boolean,
  ) {
    this.judge = new Judge(checkout, outlet.fail);
    this.stamp = this.stampNow();
  }

  edit(file: string, text: string): void {
    if (!this.judge.drafts.has(file)) this.isBehindDisk = true;
    this.judge.drafts.set(file, text);
    this.edited.add(file);
    this.timers.quick ??= setTimeout(() => this.quickPass().catch(this.outlet.fail), QUICK_AFTER_MS);
    clearTimeout(this.timers.thorough);
    this.timers.thorough = undefined;
    this.soon(!this.isWatched);
  }

  closeFile(file: string): void {
    this.judge.drafts.delete(file);
    this.edited.delete(file);
    if (!this.isWhole) this.outlet.show(this.judge.findings([]), [file], []);
    this.diskChanged();
  }

  diskChanged(): void {
    this.soon(true);
  }

  /** Editors do not watch git's own folder, nor a main checkout beside the open one. */
  poll(): void {
    const stamp = this.stampNow();
    if (stamp !== this.stamp) this.diskChanged();
    this.stamp = stamp;
  }

  async findingsOf(file: string): Promise<Found[]> {
    if (this.edited.has(file)) await this.quickPass();
    return this.judge.findings([file]).filter((found) => found.file === file);
  }

  /** From now on the findings of every file are shown. Undefined when `goOn` ended it. */
  async checkAll(goOn: GoOn): Promise<Found[] | undefined> {
    this.refresh();
    if (!(await this.judge.prepare((done, total) => !this.isClosed && goOn(done, total)))) return undefined;
    this.isWhole = true;
    return this.thoroughPass(false);
  }

  showOpenOnly(): void {
    this.isWhole = false;
    this.show();
  }

  close(): void {
    this.isClosed = true;
    for (const timer of Object.values(this.timers)) clearTimeout(timer);
    this.judge.close();
    this.outlet.show([], 'all', []);
  }

  private soon(readsDisk: boolean): void {
    this.soonReadsDisk ||= readsDisk;
    this.timers.thorough ??= setTimeout(() => {
      const refreshes = this.soonReadsDisk;
      [this.timers.thorough, this.soonReadsDisk] = [undefined, false];
      this.thoroughPass(refreshes).catch(this.outlet.fail);
    }, THOROUGH_AFTER_MS);
  }

  private async quickPass(): Promise<void> {
    clearTimeout(this.timers.quick);
    this.timers.quick = undefined;
    const edited = [...this.edited];
    this.edited.clear();
    if (this.isBehindDisk || this.judge.hasNewSettings()) this.refresh();
    const show = (told: string[]) => {
      const files = edited.filter((file) => this.judge.drafts.has(file));
      if (!this.isClosed) this.outlet.show(this.judge.findings(files), files, told);
    };
    const look = this.lookAround(true);
    const isInTime = await Promise.race([look.then(() => true), sleep(PATIENCE_MS, false)]);
    show(edited);
    if (!isInTime) await look.then(() => show([]));
  }

  private async thoroughPass(refreshes: boolean): Promise<Found[]> {
    if (!this.isWhole && this.judge.drafts.size === 0) {
      // With nothing open only the settings are judged, which starts no process.
      this.isBehindDisk = true;
      this.judge.forgetFaults();
      return this.show();
    }
    if (refreshes || this.isBehindDisk) this.refresh();
    if (this.isWhole) await this.judge.prepare(() => !this.isClosed && this.isWhole);
    await this.lookAround(false);
    return this.show();
  }

  private lookAround(isQuick: boolean): Promise<void> {
    const look =
      this.waiting.get(isQuick) ??
      this.turn.then(() => {
        this.waiting.delete(isQuick);
        return this.judge.lookAround(this.isWhole && !isQuick ? 'all' : [...this.judge.drafts.keys()], isQuick);
      });
    if (!this.waiting.has(isQuick)) this.turn = look.catch(() => {});
    this.waiting.set(isQuick, look);
    return look;
  }

  private show(): Found[] {
    if (this.isClosed) return [];
    const findings = this.judge.findings(this.isWhole ? 'all' : [...this.judge.drafts.keys()]);
    this.outlet.show(findings, 'all', []);
    return findings;
  }

  private refresh(): void {
    this.isBehindDisk = false;
    this.stamp = this.stampNow();
    this.judge.refresh();
  }

  private stampNow(): string {
    const { root, main, gitDir } = this.checkout;
    const settings = [root, main].flatMap((top) => SETTINGS_FILES.map((file) => childOf(top, file)));
    return [...settings, ...GIT_STATE.map((name) => childOf(gitDir, name))].map(signatureOf).join();
  }
}
