// When the findings of one checkout are worked out. An edit gets a quick pass over its own file; once the typing pauses,
// a thorough pass finds what the edit, or a change on the disk, means for the others.
import { setTimeout as sleep } from 'node:timers/promises';
import { languageOf } from '../checks/code/languages';
import type { Checkout } from '../git/layout';
import { signatureOf } from '../support/disk';
import { childOf } from '../support/paths';
import type { GoOn } from './check/examined';
import type { Found } from './found';
import { Judge } from './judge';
import { SETTINGS_FILES } from './settings/faults';
import { Turns } from './turns';

export interface Outlet {
  /** Only the findings of `files` are taken. Those in `edited` are told even if nothing has changed. */
  show(findings: Found[], files: readonly string[] | 'all', edited: readonly string[]): void;
  fail(error: unknown): void;
}

/** Keys that come closer together share a pass. */
const QUICK_AFTER_MS = 15;
/** The longer a thorough pass takes, the longer the pause that it waits for. */
const THOROUGH_AFTER_MS = { least: 400, most: 3000 };
/** How long a file that is just opened waits for the thread. An edit does not wait: it has the thread's last answer. */
const PATIENCE_MS = 500;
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
  private readonly turns = { disk: new Turns(), tree: new Turns() };
  /** The reading of the disk without which an edit cannot be judged. */
  private needed: Promise<void> | undefined;
  private quick: Promise<void> | undefined;
  private lastThoroughMs = 0;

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
    this.timers.quick ??= setTimeout(() => this.startQuickPass(), QUICK_AFTER_MS);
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
    await this.catchUp();
    return this.judge.findings([file]).filter((found) => found.file === file);
  }

  /** From now on the findings of every file are shown. Undefined when `goOn` ended it. */
  async checkAll(goOn: GoOn): Promise<Found[] | undefined> {
    this.needed = this.refresh();
    await this.needed;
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
    const { least, most } = THOROUGH_AFTER_MS;
    this.soonReadsDisk ||= readsDisk;
    const pass = async () => {
      const [started, refreshes] = [Date.now(), this.soonReadsDisk];
      [this.timers.thorough, this.soonReadsDisk] = [undefined, false];
      await this.thoroughPass(refreshes).catch(this.outlet.fail);
      this.lastThoroughMs = Date.now() - started;
    };
    this.timers.thorough ??= setTimeout(pass, Math.min(most, Math.max(least, this.lastThoroughMs)));
  }

  /** Until the edits so far have had their pass. */
  private async catchUp(): Promise<void> {
    if (this.edited.size > 0) this.startQuickPass();
    await this.quick;
  }

  private startQuickPass(): void {
    clearTimeout(this.timers.quick);
    this.timers.quick = undefined;
    this.quick = this.quickPass().catch(this.outlet.fail);
  }

  private async quickPass(): Promise<void> {
    const edited = [...this.edited];
    this.edited.clear();
    const startsAnew = this.isBehindDisk || this.judge.hasNewSettings();
    if (startsAnew) this.needed = this.refresh();
    await this.needed;
    const show = (told: string[]) => {
      const files = edited.filter((file) => this.judge.drafts.has(file));
      if (!this.isClosed) this.outlet.show(this.judge.findings(files), files, told);
    };
    const look = startsAnew || edited.some(languageOf) ? this.lookAround(true) : Promise.resolve();
    const isInTime = await Promise.race([look.then(() => true), sleep(startsAnew ? PATIENCE_MS : 0, false)]);
    show(edited);
    if (!isInTime) look.then(() => show([])).catch(this.outlet.fail);
  }

  private async thoroughPass(refreshes: boolean): Promise<Found[]> {
    if (!this.isWhole && this.judge.drafts.size === 0) {
      // With nothing open only the settings are judged, which starts no process.
      this.isBehindDisk = true;
      this.judge.forgetFaults();
      return this.show();
    }
    if (this.isBehindDisk) this.needed = this.refresh();
    await (refreshes ? this.refresh() : this.needed);
    if (this.isWhole) await this.judge.prepare(() => !this.isClosed && this.isWhole);
    await this.lookAround(false);
    await this.catchUp();
    return this.show();
  }

  private lookAround(isQuick: boolean): Promise<void> {
    return this.turns.tree.take(isQuick ? 'quick' : 'thorough', () =>
      this.judge.lookAround(this.isWhole && !isQuick ? 'all' : [...this.judge.drafts.keys()], isQuick),
    );
  }

  private show(): Found[] {
    if (this.isClosed) return [];
    const findings = this.judge.findings(this.isWhole ? 'all' : [...this.judge.drafts.keys()]);
    this.outlet.show(findings, 'all', []);
    return findings;
  }

  private refresh(): Promise<void> {
    this.isBehindDisk = false;
    return this.turns.disk.take('refresh', async () => {
      this.stamp = this.stampNow();
      await this.judge.refresh();
      if (this.isClosed) this.judge.close();
    });
  }

  private stampNow(): string {
    const { root, main, gitDir } = this.checkout;
    const settings = [root, main].flatMap((top) => SETTINGS_FILES.map((file) => childOf(top, file)));
    return [...settings, ...GIT_STATE.map((name) => childOf(gitDir, name))].map(signatureOf).join();
  }
}
