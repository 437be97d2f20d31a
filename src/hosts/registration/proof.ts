// For doctor: the proof that a registered hook refuses, and whether the copy that it runs is current.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { git } from '../../git/run';
import { TASK_FILE } from '../../state/places';
import { tryJson, writeStored } from '../../state/stored';
import { failed, ok, type Result, warning } from '../../support/diagnosis';
import { PACKAGE_ROOT } from '../../support/package';
import { ageAgainstCommand, keptRoot, versionOf } from './kept-copy';

export const INIT = 'Run mault init.';

export interface Trial {
  name: string;
  command: readonly string[];
  /** The client's event before it writes a file, and the environment that goes with that. */
  eventOf(cwd: string, path: string): { input: string; env?: Record<string, string> };
  /** The reason in a reply that the client takes for a refusal. By default: stderr, with exit code 2. */
  reasonIn?(json: unknown): string | undefined;
  /** What registers the hook afresh. */
  cure?: string;
}

/** In a repository of its own: a write outside a zone must be refused, and one inside it must not. */
export async function proveRefusal({
  name,
  command: [program = '', ...args],
  eventOf,
  reasonIn,
  cure = INIT,
}: Trial): Promise<Result> {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'mault-doctor-')));
  try {
    git(cwd, ['init', '--quiet'], { timeoutMs: 10_000 });
    writeStored(`${cwd}/${TASK_FILE}`, { id: 'doctor', role: 'worker', zone: ['inside/**'] });
    const write = async (path: string) => {
      const { input, env: own } = eventOf(cwd, `${cwd}/${path}`);
      const env = { PATH: process.env.PATH, HOME: cwd, ...own };
      const ran = await execa(program, args, { cwd, input, env, extendEnv: false, reject: false, timeout: 30_000 });
      const inJson = ran.exitCode === 0 ? reasonIn?.(tryJson(ran.stdout)) : undefined;
      const reason = inJson ?? (ran.exitCode === 2 ? ran.stderr : undefined);
      return { reason, passes: ran.exitCode === 0 && !reason, trouble: reason || ran.stderr || ran.shortMessage };
    };
    const [outside, inside] = [await write('outside.txt'), await write('inside/file.txt')];
    const [said = ''] = (outside.reason ?? '').split('\n');
    if (said.startsWith('BLOCKED [zone]') && inside.passes)
      return ok(`${name} refused a write outside a zone: ${said}`);
    const wrong = inside.trouble || outside.trouble || 'it let the write through';
    return failed(
      `the hook does not work: ${wrong.split('\n', 2).join(' ')}`,
      `Build or install mault-runtime again, then ${cure.replace('Run', 'run')}`,
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function checkAge(root = keptRoot(), cure = INIT): Result[] {
  if (ageAgainstCommand(root) !== 'older') return [];
  const [theirs, ours] = [versionOf(root), versionOf(PACKAGE_ROOT)];
  const how = theirs === ours ? `another build of ${ours}` : `${theirs} against ${ours}`;
  return [warning(`the copy that the client loads, ${root}, is older than this command: ${how}`, cure)];
}
