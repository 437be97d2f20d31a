// What the rest of mault sees of the queue, whichever backend keeps it.
import type { Budget } from '../../policy/task';
import type { Wish } from '../../policy/wish';
import type { QueuedTask } from '../../state/queue/record';

export interface Wait {
  reason: 'sequence' | 'after' | 'zone' | 'fault' | 'github';
  /** The tasks in its way; the first few, when there are many. */
  tasks: string[];
  /** Reads on from "waits for". */
  text: string;
}

export interface ListedTask extends QueuedTask {
  /** What keeps an open task from being claimed. */
  waitsFor: Wait[];
  /** It is claimed, but by a worker that is gone. */
  abandoned: boolean;
  claimable: boolean;
}

export interface NewTask {
  title: string;
  zone: string[];
  body?: string;
  budget?: Budget;
  /** By default 1, or the highest sequence among `after`. */
  seq?: number;
  after?: string[];
  checks?: string[];
  /** While a task with this key exists, in any state, adding another returns that one. */
  key?: string;
}

export type TaskEdit = Partial<Omit<NewTask, 'key'>>;

export interface Outcome {
  task: QueuedTask;
  /** What else happened that its reader should know. */
  notes: string[];
}

export interface Queue {
  /** Every task, by id. Without `history`, finished ones may be left out. */
  list(options?: { history?: boolean }): Promise<ListedTask[]>;
  show(id: string): Promise<ListedTask>;
  add(task: NewTask): Promise<{ task: QueuedTask; added: boolean }>;
  edit(id: string, edit: TaskEdit): Promise<QueuedTask>;
  /** Adds to its zone or sets its budget, on record. Refuses a path that another task has out. */
  grant(id: string, wish: Wish): Promise<QueuedTask>;
  /** Lets a task go on whose issue was written by someone who may no longer push. */
  adopt(id: string): Promise<QueuedTask>;
  /** Into the checkout that the queue was opened in. Undefined when there is nothing to claim. */
  claim(id?: string): Promise<Outcome | undefined>;
  /** By default this checkout's task. Only `force` takes one from a worker that may be alive. */
  release(id?: string, options?: { force?: boolean }): Promise<Outcome>;
  submit(id?: string): Promise<Outcome>;
  /** The task comes back `done`, `needs-fix` or `escalated`. What is not the task's fault is thrown as a Problem. */
  merge(id: string): Promise<Outcome>;
  reject(id: string, reason?: string): Promise<QueuedTask>;
  reopen(id: string): Promise<QueuedTask>;
  cancel(id: string): Promise<QueuedTask>;
}
