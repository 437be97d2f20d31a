// The editor at the other end: what it can do, and what we do when it cannot.
import {
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
} from 'vscode-languageserver';
import * as z from 'zod/mini';
import { isProblem, messageOf } from '../support/problem';
import { harmless } from '../support/terminal';
import { pathOf } from './uris';

const Options = z.object({ ownCommands: z.optional(z.boolean()) });

export class Editor {
  readonly capabilities: ClientCapabilities;
  /** It registers the ids of our commands itself. */
  readonly hasOwnCommands: boolean;
  private readonly failures = new Set<string>();

  constructor(
    readonly connection: Connection,
    { capabilities, initializationOptions }: InitializeParams,
  ) {
    this.capabilities = capabilities ?? {};
    this.hasOwnCommands = Options.safeParse(initializationOptions).data?.ownCommands ?? false;
  }

  get watchesFiles(): boolean {
    return this.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  get hasLinks(): boolean {
    return this.capabilities.textDocument?.publishDiagnostics?.codeDescriptionSupport === true;
  }

  /** `text` may hold a file name that an agent chose, and VS Code makes a link of `[text](command:…)`. */
  showMessage(text: string, type: MessageType = MessageType.Info): void {
    const message = harmless(text).replaceAll('](', ']\u200b(');
    this.connection.sendNotification(ShowMessageNotification.type, { type, message }).catch(() => {});
  }

  showFailure(error: unknown): void {
    this.showMessage(`mault: ${messageOf(error)}${isProblem(error) ? `. ${error.cure}` : ''}`, MessageType.Error);
  }

  /** For a failure that every key would meet again: it is told once. */
  readonly fail = (error: unknown): void => {
    if (this.failures.has(messageOf(error))) return;
    this.failures.add(messageOf(error));
    if (error instanceof Error && !isProblem(error)) this.connection.console.error(error.stack ?? error.message);
    this.showFailure(error);
  };

  /** Where the editor will not open it, the person is told `what` it is and where. */
  async open(uri: string, what: string): Promise<void> {
    const shown = this.capabilities.window?.showDocument?.support
      ? await this.connection.window.showDocument({ uri, takeFocus: true }).catch(() => undefined)
      : undefined;
    if (!shown?.success) this.showMessage(`${what} is in ${pathOf(uri)}`);
  }
}
