// `mault check` under one rulebook and one baseline, kept up so that an edit costs only the edited file.
import type { Detected } from '../../checks/detectors/all';
import { isCoveredSource } from '../../checks/pyramid/sources';
import { BASELINE_FILE, parseBaseline } from '../../checks/ratchet/baseline';
import { asReported } from '../../checks/ratchet/growth';
import { type BaselineHistory, baselineHistory } from '../../checks/ratchet/ratchet';
import { loadRulebook } from '../../checks/rulebook/load';
import { headCommit } from '../../checks/run/changes';
import { finish } from '../../checks/run/check';
import { type Check, checkedAmong, startCheck } from '../../checks/run/examine';
import type { Snapshot } from '../../checks/run/snapshot';
import { fieldsOf, tryGit } from '../../git/run';
import { readText } from '../../support/files';
import { groupBy } from '../../support/group-by';
import { childOf } from '../../support/paths';
import type { LiveFinding } from '../diagnostics/finding';
import { freshIn } from './baseline';
import type { Drafts } from './drafts';
import { draftSnapshot } from './drafts';
import { ExaminedFiles, type OnProgress } from './examined';
import { isLarge, TreeRunner } from './tree-runner';

export class LiveCheck {
  private readonly check: Check;
  private readonly examined: ExaminedFiles;
  private readonly tree: TreeRunner;
  private snapshot: Snapshot;
  /** Less those that are generated or excluded. */
  private files = new Set<string>();
  private inTree = new Map<string, Detected[]>();
  private hasNewFiles = true;
  private baseline: { stamp: string; past: BaselineHistory } | undefined;
  private differing: Set<string> | undefined;

  /** Throws a Problem when the rulebook cannot be read. */
  constructor(
    private readonly root: string,
    private readonly drafts: Drafts,
  ) {
    // Its own faults are told with those of the other settings.
    this.check = startCheck(root, { ...loadRulebook(root), faults: [] });
    this.examined = new ExaminedFiles(this.check, drafts);
    this.tree = new TreeRunner(this.check);
    this.snapshot = draftSnapshot(root, [], () => drafts);
  }

  /** `listed` is the same array while no file comes or goes. Throws a Problem when the baseline cannot be read. */
  refresh(listed: string[]): void {
    if (listed !== this.snapshot.files) {
      this.hasNewFiles = true;
      this.files = new Set(checkedAmong(listed, this.check));
      this.snapshot = draftSnapshot(this.root, listed, () => this.drafts);
    }
    this.differing = undefined;
    this.examined.forgetChanged();
    const text = readText(childOf(this.root, BASELINE_FILE));
    const stamp = text === undefined ? '' : `${headCommit(this.root)} ${text}`;
    if (stamp === this.baseline?.stamp) return;
    this.baseline =
      text === undefined ? undefined : { stamp, past: baselineHistory(parseBaseline(text), text, this.check) };
  }

  /** Looks into every file. False when `onProgress` ended it. */
  prepare(onProgress: OnProgress): Promise<boolean> {
    return this.examined.prepare([...this.files], onProgress);
  }

  /** Brings up to date what the whole tree says of `paths`, or of all files. One call at a time. */
  async checkTree(paths: readonly string[] | 'all', mayReuse: boolean): Promise<void> {
    const files = [...this.files];
    const wanted = paths === 'all' ? files : paths.filter((path) => this.files.has(path));
    if (paths !== 'all' && wanted.length === 0) return;
    // An open file may come to need a test with the next key, and then the answer is at hand.
    const mayNeedTest = (path: string) => isLarge(files) && this.drafts.has(path) && isCoveredSource(path, this.check);
    const examined = wanted.map((path) => ({ path, needsTest: mayNeedTest(path) || this.examined.of(path).needsTest }));
    const request = { files, examined, drafts: this.drafts, mayReuse: mayReuse && !this.hasNewFiles };
    this.hasNewFiles = false;
    const { hits = [], faults = [] } = (await this.tree.ask(request)) ?? {};
    this.check.matcher.faults.push(...faults);
    const found = groupBy(hits, ({ file }) => file);
    if (paths === 'all') this.inTree = found;
    else for (const path of wanted) this.inTree.set(path, found.get(path) ?? []);
  }

  /** With them come those of the rulebook's patterns that take too long. */
  findings(paths: readonly string[] | 'all'): LiveFinding[] {
    const files = new Set(
      paths === 'all' ? [...this.files, ...this.inTree.keys()] : paths.filter((path) => this.files.has(path)),
    );
    const hitsIn = (file: string) => this.hitsIn(file);
    const past = this.baseline?.past;
    const fresh = past
      ? freshIn(past, { snapshot: this.snapshot, files, hitsIn, mayDiffer: (file) => this.mayDiffer(file, past) })
      : [...files].flatMap(hitsIn);
    return finish(asReported(fresh, this.check.rulebook), this.check).map((finding) => ({ ...finding, by: 'check' }));
  }

  close(): void {
    this.tree.close();
  }

  /** A finding may be about a folder, or a file that is missing. */
  private hitsIn(path: string): Detected[] {
    const { hits = [], needsTest = false } = this.files.has(path) ? this.examined.of(path) : {};
    return [...hits, ...(this.inTree.get(path) ?? []).filter(({ rule }) => needsTest || rule !== 'missing-test')];
  }

  private mayDiffer(file: string, { recorded }: BaselineHistory): boolean {
    if (this.drafts.has(file) || !recorded) return true;
    const args = ['diff-index', '-z', '--name-only', recorded, '--'];
    const untracked = ['ls-files', '-z', '--others', '--exclude-standard'];
    this.differing ??= new Set([args, untracked].flatMap((words) => fieldsOf(tryGit(this.root, words) ?? '')));
    return this.differing.has(file);
  }
}
