// What the result of the set-up command depends on, so that it runs again exactly when that has changed.
import { isLockfile } from '../../git/diff';
import type { Checkout } from '../../git/layout';
import { fieldsOf, git } from '../../git/run';
import type { Policy } from '../../policy/policy';
import { normalizeGlob, Zone } from '../../policy/zone';
import { readSetup } from '../../state/slot-setup';
import { digest } from '../../support/digest';
import { realDisk, statsOf } from '../../support/disk';
import { scriptsReachedBy } from './package-scripts';

const MANIFEST =
  /(^|\/)(package\.json|pnpm-workspace\.yaml|\.npmrc|\.yarnrc(\.yml)?|\.pnpmfile\.cjs|[^/]+\.patch|pyproject\.toml|setup\.(py|cfg)|Pipfile|[\w-]*(requirements|constraints)[\w./-]*\.(txt|in)|environment\.ya?ml|go\.(mod|work)|Cargo\.toml|pom\.xml|[^/]+\.gradle(\.kts)?|[^/]+\.(cs|fs|vb)proj|Directory\.\w+\.props|Gemfile|[^/]+\.gemspec|composer\.json|mix\.exs|Package\.swift|(Julia)?Project\.toml|conanfile\.\w+|vcpkg\.json|\.tool-versions|\.nvmrc|\.python-version|\.gitmodules)$/;

/** Words of a command that turns the project's own code into something else, or installs a copy of it. */
const BUILDS =
  /(?<![\w./-])(build|compile|assemble|generate|codegen|bundle(?!\s+(install|config))|tsc|tsup|tshy|unbuild|rollup|webpack|make|cmake|protoc)(?![\w./-])|\bpip3?\s+install\s+(?!.*(-e|--editable)\b)(.*\s)?['"]?\.(\[.*\])?['"]?(\s|$)/m;
const RUN_BY_INSTALL = ['preinstall', 'install', 'postinstall', 'prepare'];

export function setupKey(checkout: Checkout, { worktrees }: Policy, included: readonly string[]): string {
  const { root, main } = checkout;
  const { setup = '', inputs } = worktrees;
  const entries = fieldsOf(git(root, ['ls-files', '--stage', '-z'])).map((entry) => ({
    entry,
    path: entry.slice(entry.indexOf('\t') + 1),
  }));
  const paths = entries.map(({ path }) => path);
  const named = new Zone(inputs ?? guessedInputs(root, setup, paths));
  const changed = readSetup(checkout)?.changed ?? {};
  const counted = entries.filter(
    ({ entry, path }) =>
      isLockfile(path) ||
      MANIFEST.test(path) ||
      entry.startsWith('160000') ||
      Object.hasOwn(changed, path) ||
      named.has(path),
  );
  const copies = included.map((path) => `${path} ${statsOf(`${main}/${path}`)?.mtimeMs}`);
  return digest([setup, ...counted.map(({ entry }) => entry), ...copies].join('\n'));
}

/** The paths that the command or its scripts name; everything, if one of them builds. */
function guessedInputs(root: string, command: string, paths: readonly string[]): string[] {
  const tracked = new Set(paths);
  const scripts = [
    command,
    ...scriptsReachedBy(root, command, command.includes('--ignore-scripts') ? [] : RUN_BY_INSTALL),
  ];
  const shellFiles = scripts.flatMap(wordsOf).filter((word) => tracked.has(word) && /^[^.]*$|\.(ba)?sh$/.test(word));
  const texts = [...scripts, ...shellFiles.map((file) => realDisk.text(`${root}/${file}`)?.replace(/#.*/g, '') ?? '')];
  if (texts.some((text) => BUILDS.test(text))) return ['**'];
  return texts.flatMap(wordsOf).filter((word) => /^[^*{!]/.test(word) && !word.includes('..'));
}

function wordsOf(text: string): string[] {
  return (text.match(/[\p{L}\p{N}_./*@+-]+/gu) ?? []).map(normalizeGlob);
}
