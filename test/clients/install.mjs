// Installs the pinned clients that are missing or out of date: those named, or all. None needs an install script.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function isInstalled(folder) {
  return Object.entries(manifestIn(folder).dependencies).every(([name, version]) => {
    const place = join(folder, 'node_modules', name);
    return existsSync(place) && manifestIn(place).version === version;
  });
}

/** Made aside and moved into place, since several test files may ask at once. */
function install(folder) {
  const aside = mkdtempSync(join(folder, 'installing-'));
  try {
    for (const file of ['package.json', 'package-lock.json']) cpSync(join(folder, file), join(aside, file));
    execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: aside, stdio: 'inherit' });
    if (isInstalled(folder)) return;
    rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
    renameSync(join(aside, 'node_modules'), join(folder, 'node_modules'));
  } finally {
    rmSync(aside, { recursive: true, force: true });
  }
}

const all = readdirSync(here).filter((name) => existsSync(join(here, name, 'package.json')));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  if (!isInstalled(join(here, name))) install(join(here, name));
}
