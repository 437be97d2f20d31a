// A worktree inherits the main checkout's sparse patterns, which need not take in a task's zone.
import { posix } from 'node:path';
import type { Checkout } from '../../git/layout';
import { git, tryGit } from '../../git/run';
import { fixedPart, spellings } from '../../policy/zone';
import { realDisk } from '../../support/disk';

export function showZone({ root, gitDir }: Checkout, zone: readonly string[]): void {
  const isOn = (key: string) => tryGit(root, ['config', '--type=bool', key]) === 'true';
  const globs = zone.filter((glob) => !glob.startsWith('!')).flatMap(spellings);
  if (globs.length === 0 || !realDisk.kind(`${gitDir}/info/sparse-checkout`) || !isOn('core.sparseCheckout')) return;
  const isFile = (path: string) => tryGit(root, ['cat-file', '-t', `HEAD:${path}`]) === 'blob';
  if (globs.some((glob) => fixedPart(glob) === '' && /\/|\*\*/.test(glob))) {
    git(root, ['sparse-checkout', 'disable']);
    return;
  }
  const isCone = isOn('core.sparseCheckoutCone');
  const entries = globs.map((glob) => {
    const fixed = fixedPart(glob);
    if (!isCone) return `/${fixed.replace(/[[\]]/g, '\\$&') || glob}`;
    // A cone is made of folders, and the files at the root are always in it.
    return fixed && isFile(fixed) ? posix.dirname(fixed) : fixed;
  });
  const wanted = [...new Set(entries)].filter((entry) => entry !== '' && entry !== '.');
  if (wanted.length === 0) return;
  const input = `${wanted.join('\n')}\n`;
  // Newer git takes a folder such as [id] only when told not to look; older git does not know the flag.
  if (tryGit(root, ['sparse-checkout', 'add', '--skip-checks', '--stdin'], { input }) === undefined)
    git(root, ['sparse-checkout', 'add', '--stdin'], { input });
}
