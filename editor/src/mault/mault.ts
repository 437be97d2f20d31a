// Running the mault command. Arguments are never put to a shell.
import { execFile } from 'node:child_process';
import type * as z from 'zod/mini';

export interface Outcome {
  ok: boolean;
  stdout: string;
  stderr: string;
}

const MOST_BYTES = 256 * 1024 * 1024;

/** Set for the editor's own sake, it would break a project's checks that start Electron. */
export const ENVIRONMENT: NodeJS.ProcessEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => name !== 'ELECTRON_RUN_AS_NODE'),
);

export function runProgram(program: string, args: readonly string[], cwd: string): Promise<Outcome> {
  return new Promise((done) => {
    const options = { cwd, env: ENVIRONMENT, maxBuffer: MOST_BYTES, windowsHide: true };
    const child = execFile(program, args, options, (error, stdout, stderr) =>
      done({ ok: !error, stdout, stderr: stderr.trim() || (stdout ? '' : (error?.message ?? '')) }),
    );
    child.stdin?.end();
  });
}

export class Mault {
  constructor(
    readonly node: string,
    readonly script: string,
  ) {}

  run(cwd: string, args: readonly string[]): Promise<Outcome> {
    return runProgram(this.node, [this.script, ...args], cwd);
  }

  /** What it prints with --json, and its notes. A report counts whatever the exit code; without one, this throws. */
  async ask<Reply>(
    shape: z.ZodMiniType<Reply>,
    cwd: string,
    args: readonly string[],
  ): Promise<{ reply: Reply; notes: string }> {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    const { stdout, stderr } = await this.run(cwd, args.toSpliced(end, 0, '--json'));
    const { data } = shape.safeParse(jsonIn(stdout));
    if (data !== undefined) return { reply: data, notes: stderr };
    throw new Error(stderr || `mault ${args[0]} gave an answer that this extension cannot read: ${this.script}`);
  }
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
