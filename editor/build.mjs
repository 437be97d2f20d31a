// Builds dist/mault-runtime.vsix: the extension, and inside it this repository's package as npm would publish it.
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { notices } from '../scripts/notices.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '..');
const stage = join(here, 'dist', 'extension');
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

await import('../scripts/build.mjs');
rmSync(join(here, 'dist'), { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: here,
  entryPoints: ['src/extension.ts', 'src/terminal.ts'],
  outdir: stage,
  external: ['vscode'],
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
});

const { files, version } = manifestOf(root);
for (const entry of ['package.json', 'LICENSE', ...files]) {
  const [part, ending] = entry.split('/*');
  const filter = (path) => !ending || path === join(root, part) || path.endsWith(ending);
  cpSync(join(root, part), join(stage, 'mault', part), { recursive: true, filter });
}
chmodSync(join(stage, 'mault', 'bin', 'mault'), 0o755);
for (const part of ['README.md', 'media']) cpSync(join(here, part), join(stage, part), { recursive: true });
cpSync(join(root, 'LICENSE'), join(stage, 'LICENSE'));
writeFileSync(join(stage, 'THIRD-PARTY-NOTICES.txt'), notices(here, Object.keys(metafile.inputs)));
writeFileSync(join(stage, '.vscodeignore'), '.vscodeignore\n');
const { scripts: _scripts, devDependencies: _tools, ...manifest } = manifestOf(here);
writeFileSync(join(stage, 'package.json'), JSON.stringify({ ...manifest, version }, null, 2));

const packagePath = join(here, 'dist', 'mault-runtime.vsix');
await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });
