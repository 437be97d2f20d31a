// The files of a checkout. In a large one git takes longer to list them than an edit may wait, so it runs alongside.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { folderOf } from '../../checks/code/kinds';
import { LIST_FILES, listWorkingFiles } from '../../checks/run/snapshot';
import { MANIFEST_FOLDER } from '../../definitions/plugins';
import { ignoredAmong } from '../../git/ignored';
import { git } from '../../git/run';
import { realDisk, signatureOf } from '../../support/disk';
import { childOf, nameOf } from '../../support/paths';
import type { Drafts } from './drafts';

/** What these hold decides which other files are checked or linted. */
const selectsFiles = (file: string) => nameOf(file) === '.gitattributes' || nameOf(folderOf(file)) === MANIFEST_FOLDER;

export class Listing {
  private last = { output: '', signatures: '', files: [] as string[], selectors: [] as string[] };

  constructor(
    private readonly root: string,
    private readonly drafts: Drafts,
  ) {}

  /** With the open texts that have no file yet, unless git would ignore them. The same array while nothing changes. */
  async files(): Promise<string[]> {
    const { root, last } = this;
    const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0' };
    const options = { env, maxBuffer: Number.POSITIVE_INFINITY, timeout: 120_000, windowsHide: true };
    // Asked again in the usual way, git's failure comes with its cure.
    const listed = await promisify(execFile)('git', ['-C', root, ...LIST_FILES], options).then(
      ({ stdout }) => stdout,
      () => git(root, LIST_FILES),
    );
    const unsaved = this.unsaved();
    const output = [listed, ...unsaved].join('\0');
    if (output === last.output && last.signatures === this.signaturesOf(last.selectors)) return last.files;
    const files = [...new Set([...listWorkingFiles(root, listed), ...unsaved])].sort();
    const selectors = files.filter(selectsFiles);
    this.last = { output, files, selectors, signatures: this.signaturesOf(selectors) };
    return files;
  }

  private unsaved(): string[] {
    const unsaved = [...this.drafts.keys()].filter((file) => !realDisk.kind(childOf(this.root, file)));
    const ignored = ignoredAmong(this.root, unsaved);
    return unsaved.filter((file) => !ignored.includes(file));
  }

  private signaturesOf(files: string[]): string {
    return files.map((file) => signatureOf(childOf(this.root, file))).join();
  }
}
