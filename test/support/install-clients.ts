import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export default function installClients() {
  if (existsSync('test/client/node_modules/.bin/claude')) return;
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: 'test/client', stdio: 'inherit' });
  // The client's own install step, which only links its binary into place. Whether npm would run it depends on npm's settings.
  execFileSync(process.execPath, ['install.cjs'], {
    cwd: 'test/client/node_modules/@anthropic-ai/claude-code',
    stdio: 'inherit',
  });
}
