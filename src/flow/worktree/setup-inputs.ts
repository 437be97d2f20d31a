// What the result of the set-up command depends on, so that it runs again exactly when that has changed.
import { isLockfile } from '../../git/diff';
import type { Checkout } from '../../git/layout';
import { fieldsOf, git } from '../../git/run';
import type { Policy } from '../../policy/policy';
import { Zone } from '../../policy/zone';
import { readSetup } from '../../state/slot-setup';
import { digest } from '../../support/digest';
import { realDisk, statsOf } from '../../support/disk';
import { linesRunBy, wordsOf } from './reached-scripts';

const MANIFEST =
  /(^|\/)(package\.json|pnpm-workspace\.yaml|\.npmrc|\.yarnrc(\.yml)?|\.pnpmfile\.cjs|[^/]+\.patch|pyproject\.toml|setup\.(py|cfg)|Pipfile|[\w-]*(requirements|constraints)[\w./-]*\.(txt|in)|environment\.ya?ml|go\.(mod|work)|Cargo\.toml|pom\.xml|[^/]+\.gradle(\.kts)?|[^/]+\.(cs|fs|vb)proj|Directory\.\w+\.props|Gemfile|[^/]+\.gemspec|composer\.json|mix\.exs|Package\.swift|(Julia)?Project\.toml|conanfile\.\w+|vcpkg\.json|\.tool-versions|\.nvmrc|\.python-version|\.gitmodules)$/;

/** Signs of a command that turns the project's own code into something else, or installs a copy of it. */
const BUILDS = [
  /(?<![a-z-])(build|compile|assemble|generate|codegen|bundle(?!\s+(install|config))|tsc|tsup|tshy|unbuild|esbuild|rollup|webpack|make|cmake|protoc)(?![a-z])/,
  /\bpip3?\s+install\s+(?!.*(-e|--editable)\b)(.*\s)?['"]?\.(\[.*\])?['"]?(\s|$)/,
  /--no-editable|\bsetup\.py\s+install|\bmvnw?\b.*\s(install|package|verify)\b|\b(cargo install --path|go install \.)/,
];
const RUN_BY_INSTALL = ['preinstall', 'install', 'postinstall', 'prepare'];

export function setupKey(checkout: Checkout, { worktrees }: Policy, included: readonly string[]): string {
  const { root, main } = checkout;
  const { setup = '', inputs } = worktrees;
  const entries = fieldsOf(git(root, ['ls-files', '--stage', '-z'])).map((entry) => ({
    entry,
    path: entry.slice(entry.indexOf('\t') + 1),
  }));
  const named = new Zone(inputs ?? guessedInputs(root, setup));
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

/** Whether the checks may be testing what set-up built, since none of them builds. */
export function isBuiltOnlyBySetup(root: string, setup: string, checks: readonly string[]): boolean {
  return linesOfSetup(root, setup).some(isBuild) && !checks.some((check) => linesRunBy(root, check).some(isBuild));
}

function isBuild(line: string): boolean {
  return BUILDS.some((sign) => sign.test(line));
}

function linesOfSetup(root: string, command: string): string[] {
  return linesRunBy(root, command, command.includes('--ignore-scripts') ? [] : RUN_BY_INSTALL);
}

/** The paths that the command or its scripts name; everything, if one of them builds. */
function guessedInputs(root: string, command: string): string[] {
  const lines = linesOfSetup(root, command);
  if (lines.some(isBuild)) return ['**'];
  const named = lines.flatMap(wordsOf);
  const programs = named.filter((word) => /\.([cm]?[jt]s|py|rb)$/.test(word));
  return [...named, ...programs.flatMap((file) => wordsOf(realDisk.text(`${root}/${file}`) ?? ''))];
}
