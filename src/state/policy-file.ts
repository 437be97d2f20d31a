import { remoteOf } from '../git/base';
import type { Checkout } from '../git/layout';
import { runGit } from '../git/run';
import type * as Parsing from '../policy/parse';
import type { Layer } from '../policy/parse';
import type { Policy } from '../policy/policy';
import { signatureOf } from '../support/disk';
import { readText } from '../support/files';
import { loadBundle, PACKAGE_ROOT } from '../support/package';
import { messageOf, Problem } from '../support/problem';
import { decodeText } from '../support/text';
import { POLICY_FILE, statePath } from './places';
import { policyOfRun } from './run-policy';
import { cached } from './stored';

const SHIPPED = ['roles.yaml', 'safety.yaml'].map((name) => `${PACKAGE_ROOT}/policies/${name}`);

export function policyPath(checkout: Checkout): string {
  return `${checkout.main}/${POLICY_FILE}`;
}

/** A file that a person keeps; one that is there but cannot be read is a Problem. */
export function readTyped(path: string): string | undefined {
  try {
    return readText(path);
  } catch (error) {
    throw Problem.at(path, 1, `cannot be read: ${messageOf(error).split(',')[0]}`, 'Make it a readable file.');
  }
}

/** The shipped policy with the main checkout's laid over it. `keep: false` writes no cache. */
export function loadPolicy(checkout: Checkout, options?: { keep: boolean }): Policy {
  const own = { file: policyPath(checkout), text: policyText(checkout) };
  const built = [...SHIPPED.map(signatureOf), parserStamp()].join();
  return withRemote(
    checkout,
    cached(statePath(checkout, 'cache', 'policy'), built + own.text, () => overShipped([own]), options),
  );
}

/** The project's policy as it is in force. */
export function policyText(checkout: Checkout): string {
  return policyOfRun(checkout) ?? readTyped(policyPath(checkout)) ?? '';
}

/** As a commit has it; undefined when it has none. */
export function committedPolicyText({ root }: Checkout, commit: string): string | undefined {
  const { status, stdout } = runGit(root, ['cat-file', 'blob', `${commit}:${POLICY_FILE}`]);
  return status === 0 ? decodeText(stdout) : undefined;
}

export function committedPolicy(checkout: Checkout, commit: string): Policy | undefined {
  const text = committedPolicyText(checkout, commit);
  return text === undefined
    ? undefined
    : withRemote(checkout, overShipped([{ file: `${commit}:${POLICY_FILE}`, text }]));
}

function withRemote(checkout: Checkout, policy: Policy): Policy {
  return { ...policy, queue: { ...policy.queue, remote: remoteOf(checkout, policy.queue.remote) } };
}

/** Changes with the build, so that nothing cached outlives the code that parsed it. */
export function parserStamp(): string {
  return signatureOf(`${PACKAGE_ROOT}/dist/parsing.cjs`);
}

/** For the little that must work while the project's policy is broken. */
export function shippedPolicy(): Policy {
  return overShipped([]);
}

/** The shipped policy with `own` laid over it, whatever is in force. */
export function overShipped(own: Layer[]): Policy {
  const shipped = SHIPPED.map((file) => {
    const text = readText(file);
    if (text === undefined) throw new Problem(`${file} is missing`, 'Install mault-runtime again.');
    return { file, text };
  });
  return loadBundle<typeof Parsing>('parsing').parsePolicy([...shipped, ...own]);
}
