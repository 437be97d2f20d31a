import type { TextDocument } from 'vscode-languageserver-textdocument';
import { readWorkingFile } from '../../checks/run/snapshot';
import { groupBy } from '../../support/group-by';
import { decodeText } from '../../support/text';
import type { Editor } from '../editor';
import type { Output } from '../workspace/project';
import { diagnosticOf, linesIn } from './diagnostic';
import type { LiveFinding } from './finding';

export interface Addresses {
  /** The open texts of a file: more than one when links lead to it. */
  documentsOf(file: string): TextDocument[];
  uriOf(file: string): string;
}

/** Tells the editor what has changed in the findings of one checkout. */
export class Publisher implements Output {
  readonly fail: Output['fail'];
  private readonly shown = new Map<string, { stamp: string; uris: string[] }>();

  constructor(
    private readonly root: string,
    private readonly editor: Editor,
    private readonly addresses: Addresses,
  ) {
    this.fail = editor.fail;
  }

  show(findings: LiveFinding[], files: readonly string[] | 'all', edited: readonly string[]): void {
    const byFile = groupBy(findings, ({ file }) => file);
    for (const file of files === 'all' ? new Set([...this.shown.keys(), ...byFile.keys()]) : files)
      this.showFile(file, byFile.get(file) ?? [], edited.includes(file));
  }

  private showFile(file: string, found: LiveFinding[], always: boolean): void {
    const documents = this.addresses.documentsOf(file);
    const uris = documents.length > 0 ? documents.map(({ uri }) => uri) : [this.addresses.uriOf(file)];
    const [before, stamp] = [this.shown.get(file), JSON.stringify([found, uris])];
    if (!always && (before ? before.stamp === stamp : found.length === 0)) return;
    if (found.length > 0) this.shown.set(file, { stamp, uris });
    else this.shown.delete(file);
    // Two spellings of a URI may be one to the editor, so the old one is cleared first.
    for (const uri of before?.uris ?? []) if (!uris.includes(uri)) this.send(uri, [], '');
    for (const document of documents) this.send(document.uri, found, document.getText(), document.version);
    if (documents.length > 0) return;
    const bytes = found.length > 0 ? readWorkingFile(this.root, file) : undefined;
    this.send(this.addresses.uriOf(file), found, bytes ? decodeText(bytes) : '');
  }

  private send(uri: string, found: LiveFinding[], text: string, version?: number): void {
    const lines = found.length > 0 ? linesIn(text) : [];
    const diagnostics = found.map((one) => diagnosticOf(one, lines, this.editor.hasLinks));
    this.editor.connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => {});
  }
}
