// Every notification and every line of output passes here, so that none can hold a link that an agent wrote.
import { CancellationError, commands, ProgressLocation, window } from 'vscode';
import { messageOf } from '../../src/support/problem';
import { harmlessLines } from '../../src/support/terminal';
import { PREFIX } from './settings';
import { asSentences, plain } from './text';

export const output = window.createOutputChannel('Mault Runtime');

const SHOW = {
  info: window.showInformationMessage,
  warning: window.showWarningMessage,
  error: window.showErrorMessage,
};

const ONE_LINE = 50;

type Tone = keyof typeof SHOW;

/** Does not wait for the person: a notification may stay unanswered for good. */
export function showMessage(tone: Tone, text: string, buttons: Record<string, () => unknown> = {}): void {
  const items = Object.entries(buttons).map(([title, act]) => ({ title, act }));
  // The editor cuts a notification to one line unless it has a button.
  if (items.length === 0 && text.length > ONE_LINE) items.push({ title: 'OK', act: () => {} });
  Promise.resolve(SHOW[tone](plain(text), ...items))
    .then((item) => item?.act())
    .catch(showFailure);
}

export function showFailure(error: unknown, buttons: Record<string, () => unknown> = {}): void {
  if (error instanceof CancellationError) return;
  log(messageOf(error));
  showMessage('error', asSentences(messageOf(error)), { ...buttons, Details: () => output.show() });
}

export function log(...lines: string[]): void {
  output.appendLine(`${harmlessLines(lines.join('\n'))}\n`);
}

export function withProgress<Result>(title: string, work: () => Promise<Result>): Thenable<Result> {
  return window.withProgress({ location: ProgressLocation.Notification, title: plain(title) }, work);
}

/** For what cannot be taken back. Gives the choice, or undefined. */
export function confirm(question: string, detail: string, ...choices: string[]): Thenable<string | undefined> {
  return window.showWarningMessage(plain(question), { modal: true, detail: plain(detail) }, ...choices);
}

/** Runs one of the extension's own commands. */
export function runCommand(name: string, argument: unknown): Thenable<unknown> {
  return commands.executeCommand(`${PREFIX}.${name}`, argument);
}
