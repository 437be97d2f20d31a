import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** Installs the editor if it is not there, which takes minutes, and packs today's extension. */
export default function prepare() {
  const run = (program, ...args) => execFileSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  if (!existsSync('test/editor/tools/node_modules/code-server/lib/vscode/extensions/node_modules'))
    run('sh', 'test/editor/tools/install.sh');
  if (!existsSync('editor/node_modules')) run('npm', 'ci', '--prefix', 'editor', '--ignore-scripts', '--no-audit');
  run(process.execPath, 'editor/build.mjs');
}
