import { execFileSync } from 'node:child_process';

// Tests run the entry scripts as processes, so they need the bundles of today's source.
export default function build() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
