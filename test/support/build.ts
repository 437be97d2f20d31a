import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

const INPUTS = ['src', 'hooks', 'scripts', '.claude-plugin', 'agents', 'skills', 'package.json', 'package-lock.json'];
const STAMP = 'dist/tested';

function lastChange(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(`${path}/${name}`)) : [];
  return Math.max(stats.ctimeMs, ...inside);
}

// Tests run the entry scripts, so they need the bundles of today's source. A build also voids the code caches.
export default function build() {
  const stamp = String(Math.max(...INPUTS.map(lastChange)));
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
  writeFileSync(STAMP, stamp);
}
