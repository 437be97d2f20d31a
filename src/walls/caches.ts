// Where package managers and compilers keep what they fetch and build. The folders of their programs and settings,
// such as ~/.cargo/bin, are not among them.

import { fieldsOf, tryGit } from '../git/run';
import type { Variables } from '../hosts/table';
import { realDisk } from '../support/disk';
import { nameOf } from '../support/paths';
import { made } from './mount-points';

/** Each names a cache outright. */
const NAMED_BY =
  `npm_config_cache NPM_CONFIG_CACHE npm_config_store_dir YARN_CACHE_FOLDER YARN_GLOBAL_FOLDER COREPACK_HOME
  BUN_INSTALL_CACHE_DIR DENO_DIR PIP_CACHE_DIR UV_CACHE_DIR POETRY_CACHE_DIR GOCACHE GOMODCACHE NUGET_PACKAGES PUB_CACHE
  COMPOSER_CACHE_DIR CCACHE_DIR SCCACHE_DIR PLAYWRIGHT_BROWSERS_PATH`.split(/\s+/);

/** `signs` are files of a project that needs the folders. Inside the walls they could not be made, so they are made here. */
function usualCaches(env: Variables, home: string): { signs: string[]; base: string; folders: string[] }[] {
  const data = env.XDG_DATA_HOME || `${home}/.local/share`;
  const gradle = ['caches', 'wrapper', 'daemon', 'native', 'jdks', 'workers', 'notifications', '.tmp'];
  return [
    { signs: ['.'], base: env.XDG_CACHE_HOME || `${home}/.cache`, folders: ['.'] },
    { signs: ['.'], base: home, folders: ['.npm'] },
    { signs: ['pnpm-lock.yaml'], base: env.PNPM_HOME || `${data}/pnpm`, folders: ['store', '.tools'] },
    { signs: ['.yarnrc.yml'], base: home, folders: ['.yarn/berry'] },
    { signs: ['bun.lock', 'bun.lockb'], base: env.BUN_INSTALL || `${home}/.bun`, folders: ['install/cache'] },
    { signs: ['uv.lock'], base: data, folders: ['uv/python'] },
    { signs: ['Pipfile'], base: data, folders: ['virtualenvs'] },
    { signs: ['Cargo.toml'], base: env.CARGO_HOME || `${home}/.cargo`, folders: ['registry', 'git'] },
    { signs: ['go.mod', 'go.work'], base: env.GOPATH?.split(':')[0] || `${home}/go`, folders: ['pkg'] },
    { signs: ['pom.xml'], base: `${home}/.m2`, folders: ['repository', 'wrapper'] },
    {
      signs: ['gradlew', 'build.gradle', 'build.gradle.kts'],
      base: env.GRADLE_USER_HOME || `${home}/.gradle`,
      folders: gradle,
    },
    { signs: ['build.sbt'], base: home, folders: ['.ivy2', '.sbt/boot'] },
    { signs: ['Gemfile'], base: home, folders: ['.bundle/cache', '.gem/specs'] },
    { signs: ['composer.json'], base: home, folders: ['.composer/cache'] },
    { signs: ['mix.exs'], base: home, folders: ['.hex/packages'] },
    { signs: ['pubspec.yaml'], base: home, folders: ['.pub-cache'] },
    { signs: ['global.json', 'Directory.Build.props'], base: home, folders: ['.nuget/packages'] },
  ];
}

/** Makes those that a project in any folder of the checkout will need. It asks git, so it is not done for each command. */
export function makeCaches(root: string, env: Variables, home: string): void {
  const patterns = usualCaches(env, home).flatMap(({ signs }) => signs.map((sign) => `*/${sign}`));
  const paths = tryGit(root, ['ls-files', '-z', '--', ...patterns.filter((pattern) => pattern !== '*/.')]);
  packageCaches(fieldsOf(paths ?? '').map(nameOf), env, home);
}

/** Those that exist, or that a project with these files will need. */
export function packageCaches(files: readonly string[], env: Variables, home: string): string[] {
  const inNpmrc = /^\s*(?:cache|store-dir)\s*=\s*(.+?)\s*$/gm;
  const set = [...(realDisk.text(`${home}/.npmrc`) ?? '').matchAll(inNpmrc)].map(([, path = '']) => path);
  const named = [...NAMED_BY.map((name) => env[name] ?? ''), ...set.map((path) => path.replace(/^~(?=\/)/, home))];
  const present = new Set(['.', ...files]);
  const usual = usualCaches(env, home).flatMap(({ signs, base, folders }) => {
    const paths = folders.map((folder) => `${base}/${folder}`);
    return signs.some((sign) => present.has(sign)) ? paths.map(made) : paths;
  });
  return [...named.filter((path) => path.startsWith('/')).map(made), ...usual].filter((path) => realDisk.kind(path));
}
