// `mault lint` over the open texts. It keeps where the definitions are, and what those that are not edited say.
import { existsSync } from 'node:fs';
import { Classifier } from '../../definitions/discovery/classify';
import { type Discovery, discover } from '../../definitions/discovery/discover';
import { withDrafts } from '../../definitions/drafts';
import { mendText } from '../../definitions/fix';
import type { Settings } from '../../definitions/inspect';
import { type Inspected, inspectFile, lint } from '../../definitions/lint';
import { readDefinition } from '../../definitions/read';
import { type Definition, type Note, sourceOf } from '../../definitions/source';
import { ruleFilter } from '../../definitions/switches';
import { signatureOf } from '../../support/disk';
import { childOf, isWithin, parentOf } from '../../support/paths';
import type { LiveFinding } from '../diagnostics/finding';
import type { Drafts } from './drafts';

export class LiveLint {
  private readonly settings: Settings;
  private listed: readonly string[] | undefined;
  private discovery: Discovery | undefined;
  /** What each open file was taken for when the definitions were found. Its frontmatter has a say in that. */
  private readonly kinds = new Map<string, Definition['kind'] | undefined>();
  /** `beside` stamps a skill's other files, and is undefined when only its head was read. */
  private readonly known = new Map<string, { stamp: string; beside: string | undefined; inspected: Inspected }>();

  /** Throws a Problem when the policy's lint settings cannot be read. */
  constructor(
    private readonly root: string,
    private readonly drafts: Drafts,
  ) {
    this.settings = { portable: false, reports: ruleFilter({}, root) };
  }

  /** `listed` is the same array while no file comes or goes; undefined where git cannot tell. */
  refresh(listed: readonly string[] | undefined): void {
    const isSame = listed !== undefined && listed === this.listed;
    this.listed = listed;
    if (isSame) return;
    // A link may lead anywhere, so only what a definition says of itself is kept.
    this.discovery = undefined;
    for (const known of this.known.values()) known.beside = undefined;
  }

  findings(paths: readonly string[] | 'all'): LiveFinding[] {
    return this.overDrafts(() => {
      const wanted = paths === 'all' ? [] : this.absolute(paths).filter((path) => this.mayBelong(path));
      if (paths !== 'all' && wanted.length === 0) return [];
      const found = this.discover();
      const isWanted = (definition: Definition) => paths === 'all' || wanted.some((path) => holds(definition, path));
      const outcomes = [
        lint(found, this.settings, this.root, (definition) => this.inspect(definition, isWanted(definition))),
        ...this.unlisted(found)
          .filter((path) => paths === 'all' || wanted.includes(path))
          .map((path) => lint(discover([path], this.root), this.settings, this.root)),
      ];
      return outcomes.flatMap(({ findings }) => findings.map((finding): LiveFinding => ({ ...finding, by: 'lint' })));
    });
  }

  /** The open text of `file` as `--fix` would leave it, with only the notes that `picks` mended. */
  fixedText(file: string, picks: (note: Note) => boolean = () => true): string | undefined {
    const [path, text] = [childOf(this.root, file), this.drafts.get(file)];
    return this.overDrafts(() => {
      if (text === undefined || !this.mayBelong(path)) return undefined;
      const found = this.discover();
      const { definitions } = this.unlisted(found).includes(path) ? discover([path], this.root) : found;
      const definition = definitions.find((one) => one.path === path);
      if (!definition || !this.inspect(definition, true).notes.some(({ edit }) => edit)) return undefined;
      const reports = (note: Note) => this.settings.reports(note) && picks(note);
      const mark = /^\uFEFF*/.exec(text)?.[0] ?? '';
      return mark + mendText(definition, text.slice(mark.length), { ...this.settings, reports }).text;
    });
  }

  private discover(): Discovery {
    const classifier = new Classifier();
    const open = this.absolute(this.drafts.keys());
    for (const path of new Set([...open, ...this.kinds.keys()])) {
      const kind = classifier.found(path, this.root, false)?.kind;
      const listed = () => this.discovery?.definitions.find((definition) => definition.path === path)?.kind;
      if (kind !== (this.kinds.has(path) ? this.kinds.get(path) : listed())) this.discovery = undefined;
      if (open.includes(path)) this.kinds.set(path, kind);
      else this.kinds.delete(path);
    }
    this.discovery ??= discover([], this.root);
    return this.discovery;
  }

  /** Open definitions that a search passes over, as in an ignored folder. They are linted as if they were named. */
  private unlisted({ definitions }: Discovery): string[] {
    return this.absolute(this.drafts.keys()).filter(
      (path) => this.kinds.get(path) && existsSync(path) && !definitions.some((one) => holds(one, path)),
    );
  }

  /** Of a definition that is not wanted, only its name and description count. */
  private inspect(definition: Definition, isWanted: boolean): Inspected {
    const { path } = definition;
    const open = [...this.drafts].filter(([file]) => holds(definition, childOf(this.root, file)));
    const beside = isWanted ? definition.files.map((file) => signatureOf(childOf(parentOf(path), file))).join() : '';
    const stamp = [definition.kind, definition.plugin, signatureOf(path), ...open.flat()].join('\0');
    const known = this.known.get(path);
    if (known?.stamp === stamp && (!isWanted || known.beside === beside)) return known.inspected;
    const inspected = isWanted ? inspectFile(definition, this.settings) : headOf(definition);
    this.known.set(path, { stamp, beside: isWanted ? beside : undefined, inspected });
    return inspected;
  }

  /** Spares most files the search for definitions. */
  private mayBelong(path: string): boolean {
    if (new Classifier().found(path, this.root, false)) return true;
    for (let folder = parentOf(path); ; folder = parentOf(folder)) {
      if (existsSync(childOf(folder, 'SKILL.md'))) return true;
      if (folder.length <= this.root.length) return false;
    }
  }

  private absolute(files: Iterable<string>): string[] {
    return [...files].map((file) => childOf(this.root, file));
  }

  private overDrafts<T>(work: () => T): T {
    return withDrafts(new Map([...this.drafts].map(([file, text]) => [childOf(this.root, file), text])), work);
  }
}

function holds({ kind, path }: Definition, file: string): boolean {
  return file === path || (kind === 'skill' && isWithin(parentOf(path), file));
}

function headOf(definition: Definition): Inspected {
  const file = /^(?:skill|agent)$/.test(definition.kind) ? readDefinition(definition.path) : undefined;
  return { notes: [], source: file && 'text' in file ? sourceOf(definition, file.text) : undefined };
}
