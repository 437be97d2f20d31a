// What a file is for, as far as its path tells. Paths are relative to the top of the repository.
import { nameOf } from '../../support/paths';

export const TEST_FOLDER =
  /^(?:tests?|specs?|__tests?__|e2e|cypress|androidTest|\w+_tests?|\w+-tests|tests?[_-](?:e2e|integration|unit|utils|helpers|data)|__e2e__|[\w.]*[a-z.]Tests?|Tests?)$/;
const SUPPORT_FOLDER = /(?:^|\/)(?:__mocks__|__fixtures__|fixtures|testdata)\//;
const TEST_NAME =
  /(?:[._]test|\.spec)s?\.[^/]*$|_spec\.rb$|\.(?:cy|e2e|test-d)\.\w+$|^test[_-].|^(?:tests?|conftest)\.\w+$/;
const TEST_CLASS = /[a-z\d](?:Tests?|IT|Spec)\.(?:java|kt|scala|groovy|cs|fs|swift|php)$/;

const CONFIG_NAME =
  /(?:^|[._-])(?:config|conf|configuration|settings|env|environment)\.|^\.|^(?:setup|manage|noxfile|[aw]sgi)\.py$|^(?:gulp|grunt|knex)file\.|\.gradle\.kts$|^(?:package\.swift|build\.rs)$/i;
const CONFIG_CLASS = /[a-z](?:Config|Configuration|Settings)\.\w+$/;
const CONFIG_FOLDER = /(?:^|\/)(?:configs?|conf|settings|environments|\.[^/]+)\//;

/** The folder of a file; `.` at the top. */
export function folderOf(path: string): string {
  return path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.';
}

export function foldersOf(path: string): string[] {
  return path.split('/').slice(0, -1);
}

/** The folders above `file`, the nearest first, down to `.`. */
export function foldersAbove(file: string): string[] {
  const parts = file.split('/');
  return parts.map((_, at) => parts.slice(0, -at - 1).join('/') || '.');
}

/** The name less its last extension. */
export function stemOf(path: string): string {
  return nameOf(path).replace(/(?<=.)\.[^.]*$/, '');
}

export function hasTestName(path: string): boolean {
  return TEST_NAME.test(nameOf(path)) || (TEST_CLASS.test(path) && !/(?:^|\/)src\/main\//.test(path));
}

/** A test, or something that only tests use. */
export function isTest(path: string): boolean {
  return hasTestName(path) || SUPPORT_FOLDER.test(path) || foldersOf(path).some((name) => TEST_FOLDER.test(name));
}

export function isConfig(path: string): boolean {
  // A page of settings is a part of the product.
  if (/\.(?:[jt]sx|vue|svelte)$/.test(path)) return false;
  return CONFIG_NAME.test(nameOf(path)) || CONFIG_CLASS.test(path) || CONFIG_FOLDER.test(path);
}

export function isDeclaration(path: string): boolean {
  return /\.d(?:\.\w+)?\.[cm]?ts$|\.pyi$/.test(path);
}

/** Code that shows, builds or migrates the product rather than being part of it. */
export function isAuxiliary(path: string): boolean {
  const atTop =
    /^(?:(?:packages|apps)\/[^/]+\/)?(?:docs?|examples?|samples?|demos?|scripts?|tools|hack|extra|contrib|bench(?:marks?)?)\//;
  const anywhere =
    /(?:^|\/)(?:\w*[mM]igrations?|db\/migrate|(?:alembic|migrate)\/versions|seed(?:er)?s|(?:[\w-]+-)?bench(?:es|marks?)?|examples|xtask)\/|(?:^|\/)(?:seeds?|migrations)\.\w+$|(?:\.(?:stories|story|bench)|Benchmarks?)\.\w+$/;
  // Under src or static, scripts are what a page runs.
  const scripts = /^(?!(?:.*\/)?(?:src|app|lib|static|public|assets)\/).*\/scripts\//;
  return atTop.test(path) || anywhere.test(path) || scripts.test(path);
}
