// Each file in src/bundles/ becomes dist/<name>.cjs, so a process loads only the part it needs.
// The argument is the folder that holds node_modules, if that is not this package's.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { notices } from './notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const [packages = root] = process.argv.slice(2);
const { build } = createRequire(join(packages, 'package.json'))('esbuild');

/** Whatever node_modules lies in or above the sources must not stand in for the lockfile's. */
const fromPackages = {
  name: 'packages',
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^[@\w][^:]*$/ }, ({ path, kind, importer, pluginData }) =>
      pluginData || !importer.startsWith(join(root, 'src'))
        ? undefined
        : resolve(path, { kind, resolveDir: packages, pluginData: true }),
    );
  },
};

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['hooks/launch.cjs', ...readdirSync(join(root, 'src/bundles')).map((name) => `src/bundles/${name}`)],
  entryNames: '[name]',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  plugins: packages === root ? [] : [fromPackages],
  metafile: true,
  write: false,
  logLevel: 'warning',
});

/** esbuild escapes strings but not regular expressions, and hooks/code-cache.cjs counts on plain ASCII. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A hook that starts during a rebuild must find a whole bundle, old or new. */
function write(file, text) {
  const path = join(root, file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(`${path}.${process.pid}`, path);
}

function filesIn(folder) {
  const names = existsSync(join(root, folder)) ? readdirSync(join(root, folder), { recursive: true }) : [];
  const paths = names.map((name) => `${folder}/${name.replaceAll(sep, '/')}`);
  return paths.filter((path) => statSync(join(root, path), { throwIfNoEntry: false })?.isFile());
}

function writeResidentPlugin() {
  const { residentPlugin } = createRequire(import.meta.url)('../dist/resident.cjs');
  const files = residentPlugin((path) => readFileSync(join(root, path), 'utf8'), filesIn);
  for (const path of filesIn('dist/resident')) if (!(path in files)) rmSync(join(root, path), { force: true });
  for (const [path, text] of Object.entries(files)) write(path, text);
}

write('dist/THIRD-PARTY-NOTICES.txt', notices(root, Object.keys(metafile.inputs)));
write('dist/build.json', `${JSON.stringify({ builtAt: new Date().toISOString() })}\n`);
// These two come last: once they are there, the copy counts as built.
const rank = ({ path }) => ['cli.cjs', 'hook.cjs'].indexOf(basename(path));
for (const { path, text } of outputFiles.toSorted((a, b) => rank(a) - rank(b))) {
  write(`dist/${basename(path)}`, inAscii(text));
  if (basename(path) === 'resident.cjs') writeResidentPlugin();
}
