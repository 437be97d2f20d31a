// The findings of one checkout, from all their sources. A source whose settings are broken is silent until they are mended.
import { BASELINE_FILE } from '../../checks/ratchet/baseline';
import { byPlace } from '../../findings/finding';
import type { Checkout } from '../../git/layout';
import { POLICY_FILE, RULEBOOK_FILE } from '../../state/places';
import { realDisk, signatureOf } from '../../support/disk';
import { childOf } from '../../support/paths';
import { isProblem } from '../../support/problem';
import type { LiveFinding } from '../diagnostics/finding';
import { faultsOfSettings, SETTINGS_FILES } from '../settings/faults';
import type { OnProgress } from './examined';
import { Listing } from './listing';
import { LiveCheck } from './live-check';
import { LiveLint } from './live-lint';

export class Analysis {
  readonly drafts = new Map<string, string>();
  lint: LiveLint | undefined;
  private check: LiveCheck | undefined;
  private readonly listing: Listing;
  private readonly stamps = { rulebook: '', baseline: '', policy: '' };
  private readonly faults = new Map<string, { draft?: string; found: LiveFinding[] }>();

  constructor(
    readonly checkout: Checkout,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.listing = new Listing(checkout.root, this.drafts);
  }

  hasNewSettings(): boolean {
    return JSON.stringify(this.stampSettings()) !== JSON.stringify(this.stamps);
  }

  /** Takes in the disk as it is now. One call at a time. */
  async refresh(): Promise<void> {
    const { root, gitDir } = this.checkout;
    const listed = realDisk.kind(gitDir)
      ? await this.listing.files().catch((error) => void this.onFailure(error))
      : undefined;
    const stamps = this.stampSettings();
    if (stamps.rulebook !== this.stamps.rulebook) this.close();
    if (stamps.policy !== this.stamps.policy) this.lint = undefined;
    Object.assign(this.stamps, stamps);
    this.forgetFaults();
    this.lint ??= this.unlessBroken(() => new LiveLint(root, this.drafts));
    this.lint?.refresh(listed);
    const isSound =
      listed &&
      this.unlessBroken(() => {
        this.check ??= new LiveCheck(root, this.drafts);
        this.check.refresh(listed);
        return true;
      });
    if (!isSound) this.close();
  }

  forgetFaults(): void {
    this.faults.clear();
  }

  /** False when `onProgress` ended it. */
  async prepare(onProgress: OnProgress): Promise<boolean> {
    for (let check = this.check; check; check = this.check) {
      const isCurrent = () => check === this.check;
      const isDone = await check.prepare((done, total) => isCurrent() && onProgress(done, total));
      if (isCurrent()) return isDone;
    }
    return true;
  }

  async checkTree(files: readonly string[] | 'all', mayReuse: boolean): Promise<void> {
    await this.check?.checkTree(files, mayReuse);
  }

  /** Those of `files`, and always the errors in the settings, since they are why other findings are missing. */
  findings(files: readonly string[] | 'all'): LiveFinding[] {
    const [checked = [], linted = []] = (files === 'all' || files.length > 0 ? [this.check, this.lint] : []).map(
      (one) => this.unlessBroken(() => one?.findings(files)),
    );
    const isWanted = (file: string) => files === 'all' || files.includes(file);
    const isShown = ({ file, severity }: LiveFinding) =>
      isWanted(file) || (SETTINGS_FILES.includes(file) && severity === 'error');
    const faults = SETTINGS_FILES.flatMap((file) => this.faultsIn(file));
    return [...checked, ...linted, ...faults].filter(isShown).sort(byPlace);
  }

  close(): void {
    this.check?.close();
    this.check = undefined;
  }

  private faultsIn(file: string): LiveFinding[] {
    const [known, draft] = [this.faults.get(file), this.drafts.get(file)];
    if (known && known.draft === draft) return known.found;
    const found = this.unlessBroken(() => faultsOfSettings(file, draft, this.checkout)) ?? [];
    this.faults.set(file, { draft, found });
    return found;
  }

  private stampSettings(): Analysis['stamps'] {
    const { root, main } = this.checkout;
    return {
      rulebook: signatureOf(childOf(root, RULEBOOK_FILE)),
      baseline: signatureOf(childOf(root, BASELINE_FILE)),
      policy: signatureOf(childOf(main, POLICY_FILE)),
    };
  }

  /** A fault in this checkout's settings is shown at its line. Any other failure is told. */
  private unlessBroken<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      const place = isProblem(error) ? error.place?.file : undefined;
      const isShown = SETTINGS_FILES.some((file) => place === file || place === childOf(this.checkout.root, file));
      if (!isShown) this.onFailure(error);
      return undefined;
    }
  }
}
