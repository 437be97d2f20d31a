// Proves the walls by real writes, of empty files that are removed again.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { type Checkout, mainCheckoutOf } from '../../git/layout';
import { loadPolicy } from '../../state/policy-file';
import { failed, ok, type Result, warning } from '../../support/diagnosis';
import { findBubblewrap, withoutWalls } from '../../walls/available';
import { confine } from '../../walls/confine';
import { homeOf } from '../../walls/surroundings';

const PATIENCE_MS = 20_000;

export function checkWalls(here: Checkout): Result[] {
  const checkout = mainCheckoutOf(here);
  const policy = loadPolicy(checkout, { keep: false });
  if (!policy.sandbox) return [];
  const found = findBubblewrap(checkout);
  if (typeof found !== 'string') {
    const results: Result[] = [];
    withoutWalls(policy, found, (text) => results.push(warning(text, found.cure ?? 'Work on Linux to have them.')));
    return results;
  }
  const { root, commonDir } = checkout;
  const probe = (folder: string) => `${folder}/.mault-doctor-${process.pid}`;
  const home = homeOf(process.env);
  const shut = [home, `${root}/.mault`, `${commonDir}/hooks`, `${commonDir}/refs/heads`].filter(existsSync);
  const probes = [root, ...shut].map(probe);
  const walls = confine(checkout, policy);
  const [program = found, ...words] = walls.words;
  const script = 'for path; do (: >"$path"); done';
  const options = { cwd: root, encoding: 'utf8', timeout: PATIENCE_MS } as const;
  const { stderr } = spawnSync(program, [...words, 'sh', '-c', script, 'sh', ...probes], options);
  const written = [root, ...shut].filter((folder) => existsSync(probe(folder)));
  for (const path of probes) rmSync(path, { force: true });
  walls.end();
  if (!written.includes(root)) {
    const complaint = stderr.trim().split('\n')[0];
    return [failed(`inside the walls a command cannot write its checkout: ${complaint}`, 'Put right what that names.')];
  }
  const breaches = written.filter((folder) => folder !== root);
  if (breaches.length === 0)
    return [
      ok(
        "inside the walls a command wrote its checkout, but not the home folder, the records or git's hooks and branches",
      ),
    ];
  return [
    failed(`a command inside the walls wrote ${breaches.join(', ')}`, 'Name narrower folders under sandbox.write.'),
  ];
}
