// Whether walls can stand here, and what happens when the policy asks for them and they cannot.
import { spawnSync } from 'node:child_process';
import type { Checkout } from '../git/layout';
import { hasRefFiles } from '../git/refs';
import type { Policy } from '../policy/policy';
import { POLICY_FILE } from '../state/places';
import { Problem } from '../support/problem';
import { system } from '../support/system/system';
import { FOUNDATION } from './mounts';

export interface Obstacle {
  why: string;
  /** What would remove it. */
  cure?: string;
}

const PATIENCE_MS = 20_000;
const NAMESPACES =
  'Let bubblewrap make namespaces: in a container by its seccomp and AppArmor settings, on Ubuntu by an AppArmor profile for bwrap.';

let tried: string | Obstacle | undefined;

/** The path of a bubblewrap that has been seen to work. */
export function findBubblewrap(checkout: Checkout): string | Obstacle {
  if (process.platform !== 'linux') return { why: 'only Linux has them yet' };
  if (!hasRefFiles(checkout)) {
    const cure = 'Keep them as files: git refs migrate --ref-format=files.';
    return { why: 'this repository keeps its branches in reftables, where one cannot be told from another', cure };
  }
  tried ??= tryBubblewrap();
  return tried;
}

function tryBubblewrap(): string | Obstacle {
  const [program] = system().findProgram('bwrap') ?? [];
  if (!program)
    return { why: 'bubblewrap (bwrap) is not on the PATH', cure: 'Install it, as with apt install bubblewrap.' };
  const options = { encoding: 'utf8', timeout: PATIENCE_MS } as const;
  const { status, stderr, error } = spawnSync(program, [...FOUNDATION, '/bin/sh', '-c', ':'], options);
  if (status === 0) return program;
  const complaint = error?.message ?? (stderr.trim().split('\n')[0] || `exit code ${status}`);
  return { why: `bubblewrap does not work here (${complaint})`, cure: NAMESPACES };
}

/** Throws if the policy requires walls, and says so if it only prefers them. */
export function withoutWalls({ sandbox }: Policy, obstacle: string | Obstacle, say: (text: string) => void): void {
  if (!sandbox) return;
  const { why, cure }: Obstacle = typeof obstacle === 'string' ? { why: obstacle } : obstacle;
  if (sandbox.required) {
    const mixed = `To have walls where they work and go without elsewhere, set sandbox: { required: false } in ${POLICY_FILE}.`;
    throw new Problem(`the policy's sandbox asks for walls, but ${why}`, cure ? `${cure} ${mixed}` : mixed);
  }
  say(`Commands run without the sandbox's walls: ${why}.`);
}
