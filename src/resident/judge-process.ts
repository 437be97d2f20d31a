// One process that judges events, one at a time. It is a process and not a thread because only a process can be ended
// in the middle of any system call, and because the locks on our records are known by the id of their holder.
import { type ChildProcess, fork } from 'node:child_process';
import type { Environment, Reply } from '../hosts/host';
import { PACKAGE_ROOT } from '../support/package';

/** A call that needs more is refused. The young heap is kept small, since the process lives as long as its session. */
const MEMORY_FLAGS = ['--max-old-space-size=1024', '--max-semi-space-size=4'];
/** One that a large call has left bigger than this is replaced. */
const MOST_RESIDENT_BYTES = 256 * 1024 * 1024;

export interface Case {
  host: string;
  entry: string;
  /** Undefined when it was past the limit. */
  input: string | undefined;
}

/** Undefined when the process ended before it answered. */
type Settle = (reply: Reply | undefined) => void;

export class JudgeProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private settle: Settle | undefined;

  constructor(env: Environment) {
    const stdio = ['ignore', 'ignore', 'inherit', 'ipc'] as const;
    this.child = fork(`${PACKAGE_ROOT}/hooks/judge.cjs`, { env, execArgv: MEMORY_FLAGS, stdio: [...stdio] });
    this.child.on('error', () => this.end()).on('exit', () => this.end());
    this.child.on('message', ({ reply, bytes }: { reply: Reply; bytes: number }) => {
      this.finish(reply);
      if (bytes > MOST_RESIDENT_BYTES) this.end();
    });
  }

  judge(event: Case): Promise<Reply | undefined> {
    return new Promise((settle) => {
      this.settle = settle;
      this.child.send(event, (error) => error && this.end());
    });
  }

  end(): void {
    this.isAlive = false;
    this.child.kill('SIGKILL');
    this.finish(undefined);
  }

  private finish(reply: Reply | undefined): void {
    this.settle?.(reply);
    this.settle = undefined;
  }
}
