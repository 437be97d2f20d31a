// When the findings of one checkout are worked out. An edit gets a quick pass over its own file; once the typing pauses,
// a thorough pass finds what the edit, or a change on the disk, means for the others.
import { setTimeout as sleep } from 'node:timers/promises';
import { languageOf } from '../../checks/code/languages';
import type { Checkout } from '../../git/layout';
import { signatureOf } from '../../support/disk';
import { childOf } from '../../support/paths';
import { Analysis } from '../analysis/analysis';
import type { OnProgress } from '../analysis/examined';
import type { LiveFinding } from '../diagnostics/finding';
import { SETTINGS_FILES } from '../settings/faults';
import { SerialQueue } from './serial-queue';

export interface Output {
  /** Only the findings of `files` are taken. Those in `edited` are told even if nothing has changed. */
  show(findings: LiveFinding[], files: readonly string[] | 'all', edited: readonly string[]): void;
  fail(error: unknown): void;
}

/** Keys that come closer together share a pass. */
const QUICK_AFTER_MS = 15;
/** The longer a thorough pass takes, the longer the pause that it waits for. */
const THOROUGH_AFTER_MS = { least: 400, most: 3000 };
/** How long a file that is just opened waits for the thread. An edit does not wait: it has the thread's last answer. */
const WAIT_FOR_TREE_MS = 500;
/** Time for a message that has arrived to be read. */
const LISTEN_MS = 5;
const GIT_STATE = ['HEAD', 'index', 'logs/HEAD', 'reftable/tables.list'];

export class Project {
  readonly analysis: Analysis;
  private showsAllFiles = false;
  private isStale = true;
  private nextPassReadsDisk = false;
  private isClosed = false;
  private stamp: string;
  private readonly edited = new Set<string>();
  private readonly timers: { quick?: NodeJS.Timeout; thorough?: NodeJS.Timeout } = {};
  private readonly queues = { disk: new SerialQueue(), tree: new SerialQueue() };
  /** The reading of the disk without which an edit cannot be judged. */
  private needed: Promise<void> | undefined;
  private quick: Promise<void> | undefined;
  private lastThoroughMs = 0;

  constructor(
    readonly checkout: Checkout,
    private readonly output: Output,
    /** Whether the editor tells of changes on the disk. If not, each pause in typing looks for them. */
    private readonly isWatched: boolean,
  ) {
    this.analysis = new Analysis(checkout, output.fail);
    this.stamp = this.stampNow();
  }

  edit(file: string, text: string): void {
    if (!this.analysis.drafts.has(file)) this.isStale = true;
    this.analysis.drafts.set(file, text);
    this.edited.add(file);
    this.timers.quick ??= setTimeout(() => this.startQuickPass(), QUICK_AFTER_MS);
    clearTimeout(this.timers.thorough);
    this.timers.thorough = undefined;
    this.scheduleThoroughPass(!this.isWatched);
  }

  closeFile(file: string): void {
    this.analysis.drafts.delete(file);
    this.edited.delete(file);
    if (!this.showsAllFiles) this.output.show(this.analysis.findings([]), [file], []);
    this.diskChanged();
  }

  diskChanged(): void {
    this.scheduleThoroughPass(true);
  }

  /** Editors do not watch git's own folder, nor a main checkout beside the open one. */
  poll(): void {
    const stamp = this.stampNow();
    if (stamp !== this.stamp) this.diskChanged();
    this.stamp = stamp;
  }

  async findingsOf(file: string): Promise<LiveFinding[]> {
    await this.catchUp();
    return this.analysis.findings([file]).filter((found) => found.file === file);
  }

  /** From now on the findings of every file are shown. Undefined when `onProgress` ended it. */
  async checkAll(onProgress: OnProgress): Promise<LiveFinding[] | undefined> {
    this.needed = this.refresh();
    await this.needed;
    if (!(await this.analysis.prepare((done, total) => !this.isClosed && onProgress(done, total)))) return undefined;
    this.showsAllFiles = true;
    return this.thoroughPass(false);
  }

  showOpenOnly(): void {
    this.showsAllFiles = false;
    this.show();
  }

  close(): void {
    this.isClosed = true;
    for (const timer of Object.values(this.timers)) clearTimeout(timer);
    this.analysis.close();
    this.output.show([], 'all', []);
  }

  private scheduleThoroughPass(readsDisk: boolean): void {
    const { least, most } = THOROUGH_AFTER_MS;
    this.nextPassReadsDisk ||= readsDisk;
    const pass = async () => {
      const [started, refreshes] = [Date.now(), this.nextPassReadsDisk];
      [this.timers.thorough, this.nextPassReadsDisk] = [undefined, false];
      await this.thoroughPass(refreshes).catch(this.output.fail);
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
    this.quick = this.quickPass().catch(this.output.fail);
  }

  private async quickPass(): Promise<void> {
    const edited = [...this.edited];
    this.edited.clear();
    const startsAnew = this.isStale || this.analysis.hasNewSettings();
    if (startsAnew) this.needed = this.refresh();
    await this.needed;
    const show = (told: string[]) => {
      const files = edited.filter((file) => this.analysis.drafts.has(file));
      if (!this.isClosed) this.output.show(this.analysis.findings(files), files, told);
    };
    const look = startsAnew || edited.some(languageOf) ? this.checkTree(true) : Promise.resolve();
    const isInTime = await Promise.race([look.then(() => true), sleep(startsAnew ? WAIT_FOR_TREE_MS : 0, false)]);
    show(edited);
    if (!isInTime) look.then(() => show([])).catch(this.output.fail);
  }

  private async thoroughPass(refreshes: boolean): Promise<LiveFinding[]> {
    if (!this.showsAllFiles && this.analysis.drafts.size === 0) {
      // With nothing open only the settings are judged, which starts no process.
      this.isStale = true;
      this.analysis.forgetFaults();
      return this.show();
    }
    if (this.isStale) this.needed = this.refresh();
    await (refreshes ? this.refresh() : this.needed);
    await this.giveWay();
    if (this.showsAllFiles) await this.analysis.prepare(() => !this.isClosed && this.showsAllFiles);
    await this.giveWay();
    await this.checkTree(false);
    await this.giveWay();
    return this.show();
  }

  /** An edit then waits for one step of a thorough pass, and not for all that follow it. */
  private async giveWay(): Promise<void> {
    await sleep(LISTEN_MS);
    await this.catchUp();
  }

  private checkTree(isQuick: boolean): Promise<void> {
    return this.queues.tree.add(isQuick ? 'quick' : 'thorough', () =>
      this.analysis.checkTree(this.showsAllFiles && !isQuick ? 'all' : [...this.analysis.drafts.keys()], isQuick),
    );
  }

  private show(): LiveFinding[] {
    if (this.isClosed) return [];
    const findings = this.analysis.findings(this.showsAllFiles ? 'all' : [...this.analysis.drafts.keys()]);
    this.output.show(findings, 'all', []);
    return findings;
  }

  private refresh(): Promise<void> {
    this.isStale = false;
    return this.queues.disk.add('refresh', async () => {
      this.stamp = this.stampNow();
      await this.analysis.refresh();
      if (this.isClosed) this.analysis.close();
    });
  }

  private stampNow(): string {
    const { root, main, gitDir } = this.checkout;
    const settings = [root, main].flatMap((top) => SETTINGS_FILES.map((file) => childOf(top, file)));
    return [...settings, ...GIT_STATE.map((name) => childOf(gitDir, name))].map(signatureOf).join();
  }
}
