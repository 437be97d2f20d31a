import { basename } from 'node:path';
import type * as z from 'zod/mini';
import { POLICY_FILE } from '../../../src/state/places';
import { messageOf } from '../../../src/support/problem';
import { chooseMault } from '../mault/choose';
import type { Mault } from '../mault/mault';
import * as replies from '../mault/replies';
import type { Repository } from './repositories';
import { stampOf } from './stamp';

/** One repository of the workspace, and its board as last read. */
export class Project {
  board: replies.Board | undefined;
  /** Why the last reading gave no board. */
  fault: string | undefined;
  private chosen: Promise<Mault> | undefined;
  private reading: Promise<void> = Promise.resolve();
  private waiting = 0;
  private stamp: string | undefined;
  private readAt = 0;
  private restUntil = 0;

  constructor(
    readonly repository: Repository,
    private readonly onRead: (project: Project) => void,
  ) {}

  get name(): string {
    return basename(this.repository.main);
  }

  mault(): Promise<Mault> {
    this.chosen ??= chooseMault(this.repository.root, this.repository.ownCopy);
    return this.chosen;
  }

  async ask<Reply>(shape: z.ZodMiniType<Reply>, args: readonly string[], cwd = this.repository.root) {
    return (await this.mault()).ask(shape, cwd, args);
  }

  /** Like `ask`, for a command that changes the board. */
  change<Reply>(shape: z.ZodMiniType<Reply>, args: readonly string[], cwd?: string) {
    return this.ask(shape, args, cwd).finally(() => this.read());
  }

  /** Reads the board if it may have changed. */
  poll(): void {
    if (this.waiting > 0 || Date.now() < this.restUntil) return;
    const isDue = Date.now() - this.readAt > (this.board?.watch.everyMs ?? Number.POSITIVE_INFINITY);
    if (isDue || this.stampNow() !== this.stamp) void this.read();
  }

  /** One reading at a time, and at most one more waits. */
  read(): Promise<void> {
    if (!this.repository.isSetUp || this.waiting > 1) return this.reading;
    this.waiting++;
    this.reading = this.reading.then(() => this.readOnce());
    return this.reading;
  }

  private stampNow(): string {
    return stampOf(this.board?.watch ?? { paths: [`${this.repository.main}/${POLICY_FILE}`], pids: [] });
  }

  private async readOnce(): Promise<void> {
    const began = Date.now();
    // Taken first, so that a change during the reading brings another.
    this.stamp = this.stampNow();
    try {
      this.board = (await this.ask(replies.board, ['status'])).reply;
      this.fault = undefined;
    } catch (error) {
      this.fault = messageOf(error);
    }
    this.readAt = Date.now();
    // Beside busy agents in a large repository, the panel works half of the time at most.
    this.restUntil = this.readAt + (this.readAt - began);
    this.waiting--;
    this.onRead(this);
  }
}
