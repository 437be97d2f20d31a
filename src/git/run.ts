import { errorCode, Problem } from '../support/problem';

export interface GitOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
  timeoutMs?: number;
  /** A program, with its arguments, that starts git. */
  within?: readonly string[];
}

interface GitResult {
  status: number;
  stdout: Buffer;
  stderr: string;
}

const DEFAULT_TIMEOUT_MS = 120_000;
const MAX_OUTPUT_BYTES = 512 * 1024 * 1024;

let deadline = Number.POSITIVE_INFINITY;

/** A hook must answer before its host gives up on it, however many times it runs git. */
export function endGitRunsBy(time: number): void {
  deadline = time;
}

/** Throws only when git cannot be run or does not answer; an exit status is the caller's to judge. */
export function runGit(cwd: string, args: readonly string[], options: GitOptions = {}): GitResult {
  // Loaded here, since most tool calls never run git and the module costs milliseconds.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const [program = 'git', ...words] = [...(options.within ?? []), 'git', '-C', cwd, ...args];
  const { error, status, stdout, stderr } = spawnSync(program, words, {
    input: options.input,
    env: { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', ...options.env },
    timeout: Math.max(1, Math.min(options.timeoutMs ?? DEFAULT_TIMEOUT_MS, deadline - Date.now())),
    killSignal: 'SIGKILL',
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  });
  const code = errorCode(error);
  if (code === 'ENOENT') throw new Problem('git is not on the PATH', 'Install git, then run mault doctor.');
  if (code === 'ETIMEDOUT') {
    throw new Problem(
      `git ${subcommandOf(args)} did not answer in time`,
      `Run git status in ${cwd} to see what holds it up.`,
    );
  }
  if (error && code !== 'EPIPE') throw new Problem(`git could not run: ${error.message}`, 'Run mault doctor.');
  return { status: status ?? 1, stdout, stderr: stderr.toString() };
}

/** For messages: the first word after any `-c name=value`. */
function subcommandOf(args: readonly string[]): string | undefined {
  return args[0] === '-c' ? subcommandOf(args.slice(2)) : args[0];
}

/** The output, less its last line break. Throws a Problem with git's own words when git fails. */
export function git(cwd: string, args: readonly string[], options?: GitOptions): string {
  const { status, stdout, stderr } = runGit(cwd, args, options);
  if (status === 0) return stdout.toString().replace(/\n$/, '');
  const complaint = stderr.trim() || stdout.toString().trim();
  throw new Problem(
    `git ${subcommandOf(args)} failed: ${complaint}`,
    `Put right what git reports in ${cwd}, then try again.`,
  );
}

/** The output, or undefined when git says no. */
export function tryGit(cwd: string, args: readonly string[], options?: GitOptions): string | undefined {
  const { status, stdout } = runGit(cwd, args, options);
  return status === 0 ? stdout.toString().replace(/\n$/, '') : undefined;
}

/** The fields of output made with -z. */
export function fieldsOf(output: string): string[] {
  return output.split('\0').filter(Boolean);
}
