// Finding what the tests reach may read the whole project. In a large one a thread does it, so that typing never waits.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Check } from '../../checks/run/examine';
import { PACKAGE_ROOT } from '../../support/package';
import { type TreeRequest, type TreeResult, treeChecker } from './tree';

const LARGE_PROJECT_FILES = 1000;

export function isLarge(files: readonly string[]): boolean {
  return files.length >= LARGE_PROJECT_FILES;
}

export class TreeRunner {
  private readonly runHere: ReturnType<typeof treeChecker>;
  private thread: Worker | undefined;

  constructor(private readonly check: Check) {
    this.runHere = treeChecker(check.root, check.rulebook);
  }

  /** One request at a time. Undefined when it was closed before the answer. */
  async ask(request: TreeRequest): Promise<TreeResult | undefined> {
    if (!isLarge(request.files)) return this.runHere({ ...request, mayReuse: false });
    const { root, rulebook } = this.check;
    this.thread ??= new Worker(join(PACKAGE_ROOT, 'dist', 'lsp-thread.cjs'), { workerData: { root, rulebook } });
    const { thread } = this;
    try {
      return await new Promise((resolve, reject) => {
        thread.on('message', resolve).on('error', reject);
        thread.on('exit', () => resolve(undefined)).postMessage(request);
      });
    } catch (error) {
      this.thread = undefined;
      throw error;
    } finally {
      for (const event of ['message', 'error', 'exit']) thread.removeAllListeners(event);
    }
  }

  close(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }
}
