// The three ways in which mault run speaks: a live board, lines of text, or lines of JSON.
import { LiveBoard } from '../../../flow/board/run-board';
import { clockTime } from '../../../flow/board/run-render';
import { canRedraw } from '../../../flow/board/screen';
import type { RunEvent, RunState } from '../../../flow/run/events';
import { renderSummary, summaryOf } from '../../../flow/run/summary';
import type { Checkout } from '../../../git/layout';
import { outputPaths } from '../../../state/run-file';
import { statsOf } from '../../../support/disk';
import { harmless, paint } from '../../../support/terminal';
import { print } from '../../output';

export interface OutputOptions {
  json?: boolean;
  plain?: boolean;
  maxUsd?: number;
}

export class RunOutput {
  private board: LiveBoard | undefined;
  private state: (() => RunState) | undefined;

  constructor(
    private readonly main: Checkout,
    private readonly options: OutputOptions,
  ) {}

  readonly begun = (state: () => RunState): void => {
    const { json, plain, maxUsd } = this.options;
    this.state = state;
    if (!json && !plain && canRedraw()) this.board = new LiveBoard(this.main, state, maxUsd);
  };

  readonly report = (event: RunEvent): void => {
    if (this.board) this.board.note(event);
    else if (this.options.json) printEvent(event);
    else printLine(event.text);
  };

  /** Why it stopped is left to the caller's error, except in JSON. One that never began has no summary. */
  end(kind: 'finished' | 'stopped', text: string): void {
    for (const event of this.board?.close() ?? []) printLine(event.text, event.at);
    const hasConversation = (session: string) => statsOf(outputPaths(this.main, session).stdout) !== undefined;
    const summary = this.state && summaryOf(this.state(), hasConversation);
    if (this.options.json) {
      printEvent({ kind, text, ...summary });
      return;
    }
    if (kind === 'finished') printLine(text);
    if (summary) print(['', ...renderSummary(summary)].join('\n'));
  }
}

function printEvent(event: object): void {
  print(JSON.stringify({ time: new Date().toISOString(), ...event }));
}

function printLine(text: string, at = Date.now()): void {
  print(`${paint('dim', clockTime(at))} ${harmless(text)}`);
}
