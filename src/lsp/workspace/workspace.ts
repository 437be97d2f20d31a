// The open texts, and the project that each belongs to.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Checkout } from '../../git/layout';
import { real, realDisk } from '../../support/disk';
import { childOf, relativeTo } from '../../support/paths';
import { Publisher } from '../diagnostics/publisher';
import type { Editor } from '../editor';
import { pathOf } from '../uris';
import { Folders } from './folders';
import { Project } from './project';

export interface ProjectFile {
  project: Project;
  /** From the project's root. */
  file: string;
}

/** These change all the time, and hold nothing that is judged. The settings in .mault/ are polled. */
const BUSY_FOLDER = /(?:^|\/)(?:\.git|\.mault|node_modules|__pycache__)(?:\/|$)/;

export class Workspace {
  readonly folders = new Folders();
  private readonly projects = new Map<string, { project: Project; hadGit: boolean }>();
  private readonly texts = new Map<string, { document: TextDocument; place: ProjectFile | undefined }>();

  constructor(private readonly editor: Editor) {}

  get all(): Project[] {
    return [...this.projects.values()].map(({ project }) => project);
  }

  edit(document: TextDocument): void {
    const { place } = this.texts.get(document.uri) ?? { place: this.placeOf(document.uri) };
    this.texts.set(document.uri, { document, place });
    place?.project.edit(place.file, document.getText());
  }

  close(uri: string): void {
    const place = this.texts.get(uri)?.place;
    this.texts.delete(uri);
    if (!place) return;
    const [other] = this.documentsOf(place);
    if (other) this.edit(other);
    else place.project.closeFile(place.file);
  }

  /** Undefined for a text that is not open, or not judged. */
  textOf(uri: string): { document: TextDocument; place: ProjectFile } | undefined {
    const { document, place } = this.texts.get(uri) ?? {};
    return document && place && { document, place };
  }

  /** Undefined for a file that is not judged. */
  placeOf(uri: string): ProjectFile | undefined {
    const known = this.texts.get(uri);
    if (known) return known.place;
    const spelt = pathOf(uri);
    const path = spelt && real(spelt);
    const checkout = path && !/\/\.git\//.test(path) ? this.folders.checkoutOf(path) : undefined;
    const file = path && checkout && relativeTo(checkout.root, path);
    return checkout && file ? { project: this.projectOf(checkout), file } : undefined;
  }

  projectOf(checkout: Checkout): Project {
    const known = this.projects.get(checkout.root);
    if (known) return known.project;
    const publisher = new Publisher(checkout.root, this.editor, {
      documentsOf: (file) => this.documentsOf({ project, file }),
      uriOf: (file) => this.folders.uriOf(file === '.' ? checkout.root : childOf(checkout.root, file)),
    });
    const project: Project = new Project(checkout, publisher, this.editor.watchesFiles);
    this.projects.set(checkout.root, { project, hadGit: hasGit(checkout) });
    return project;
  }

  diskChanged(uris: readonly string[]): void {
    const paths = uris.flatMap((uri) => pathOf(uri) ?? []).map((path) => real(path));
    for (const project of this.all) {
      const files = paths.flatMap((path) => relativeTo(project.checkout.root, path) ?? []);
      if (files.some((file) => !BUSY_FOLDER.test(file))) project.diskChanged();
    }
    this.poll();
  }

  /** Starts no process while nothing changes. */
  poll(): void {
    if ([...this.projects.values()].some(({ project, hadGit }) => hadGit !== hasGit(project.checkout))) this.regroup();
    for (const project of this.all) project.poll();
  }

  /** At the start, and after a folder has come or gone, or has become a repository. */
  regroup(): void {
    for (const [root, { project, hadGit }] of this.projects) {
      const isWanted = this.folders.checkoutOf(childOf(root, '.git'))?.root === root;
      if (isWanted && hadGit === hasGit(project.checkout)) continue;
      project.close();
      this.projects.delete(root);
    }
    for (const checkout of this.folders.checkouts()) this.projectOf(checkout).diskChanged();
    for (const [uri, { document, place }] of [...this.texts]) {
      if (place && this.all.includes(place.project)) continue;
      this.texts.delete(uri);
      this.edit(document);
    }
  }

  shutDown(): void {
    for (const project of this.all) project.close();
    this.projects.clear();
    this.texts.clear();
  }

  private documentsOf({ project, file }: ProjectFile): TextDocument[] {
    const same = [...this.texts.values()].filter(({ place }) => place?.project === project && place.file === file);
    return same.map(({ document }) => document);
  }
}

function hasGit({ gitDir }: Checkout): boolean {
  return realDisk.kind(gitDir) !== undefined;
}
