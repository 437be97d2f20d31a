import { posix } from 'node:path';
import { foldersOf, isAuxiliary, TEST_FOLDER } from '../checks/code/kinds';
import { SOURCE_ROOT } from '../checks/pyramid/names';
import { openProject } from '../ready/project';
import { type DetectedStack, detectStacks } from '../ready/stacks/detect';

const MOST_FOLDERS = 4;

/** The customary names of test files, so that the first test counts wherever it is put. */
const TEST_NAMES: Record<string, string[]> = {
  node: ['**/*.{test,spec}.*'],
  python: ['**/test_*.py', '**/*_test.py'],
  go: ['**/*_test.go'],
  java: ['**/*{Test,Tests,IT}.{java,kt}'],
  rust: ['**/tests/**/*.rs'],
  dotnet: ['**/*{Test,Tests}.{cs,fs,vb}'],
  cpp: ['**/*{_test,Test}.{cpp,cc,cxx,c}', '**/test_*.{cpp,cc,cxx,c}'],
  swift: ['**/*Tests.swift'],
  julia: ['**/test/**/*.jl'],
};

/** The first docs/mault.yaml of the project at `root`. Nothing in it refuses ordinary work. */
export function starterRulebook(root: string): string {
  const stacks = detectStacks(openProject(root));
  const kind = stacks.length > 0 ? `${stacks.map(({ stack }) => stack.name).join(' and ')} ` : '';
  return `# What this ${kind}project's code must look like. \`mault check\`, the hooks and CI all read it.
version: 1
level: gentle # balanced adds types and hard-coded values; full adds names and missing tests
strict: false # spare what careful projects do on purpose, and let what is long already grow a little

# What the hooks do about an agent's edit: block, warn or off.
gates:
  test: off # source that has no test
  size: block # a file or function that grows past its limit
  hardCoded: off # a new URL, address or port of one deployment in code

monolithDetection:
  thresholds: { sourceWarnLoc: 600, sourceFailLoc: 600, testFailLoc: 600, maxFunctionLoc: 75, maxFileKb: 60 }

# Which files need a test, and which files are tests.
testPyramid:
  enabled: auto # at level full; true reports source that has no test at any level
  severity: warning
${listOf('sourcePatterns', stacks.flatMap(sourcePatterns))}${listOf('testPatterns', stacks.flatMap(testPatterns))}  # New tests follow the layout of the existing ones. To prescribe a place:
  # layers:
  #   - { name: integration, source: "src/api/**", test: "tests/integration/{dir}/{name}.{ext}" }
`;
}

function listOf(key: string, globs: string[]): string {
  const items = [...new Set(globs)].map((glob) => `    - ${JSON.stringify(glob)}\n`);
  return items.length > 0 ? `  ${key}:\n${items.join('')}` : '';
}

function sourcePatterns({ stack, sources }: DetectedStack): string[] {
  const product = sources.filter((file) => !isAuxiliary(file));
  const present = stack.extensions.filter((extension) => product.some((file) => file.endsWith(`.${extension}`)));
  const extensions = present.length > 0 ? present : stack.extensions;
  const name = extensions.length > 1 ? `*.{${extensions.join(',')}}` : `*.${extensions[0]}`;
  const roots = product.map((file) => rootOf(file, SOURCE_ROOT) ?? foldersOf(file)[0] ?? '.');
  const folders = roots.includes('.') ? undefined : summarise(roots);
  return folders?.length ? folders.map((folder) => `${folder}/**/${name}`) : [`**/${name}`];
}

function testPatterns({ stack, tests }: DetectedStack): string[] {
  const roots = tests.flatMap((file) => rootOf(file, TEST_FOLDER) ?? []);
  const folders = summarise(roots) ?? roots.map((root) => `**/${literal(posix.basename(root))}`);
  return [...folders.map((folder) => `${folder}/**`), ...(TEST_NAMES[stack.id] ?? [])];
}

/** The path of `file` up to its first folder of that name. */
function rootOf(file: string, name: RegExp): string | undefined {
  const folders = foldersOf(file);
  const at = folders.findIndex((folder) => name.test(folder));
  return at === -1 ? undefined : folders.slice(0, at + 1).join('/');
}

/** A few globs for `folders`, where packages/a/src and its like become one. Undefined when that takes too many. */
function summarise(folders: string[]): string[] | undefined {
  const exact = [...new Set(folders.map(literal))];
  const outermost = exact.filter((folder) => !exact.some((outer) => folder.startsWith(`${outer}/`)));
  const general = outermost.map((folder) => folder.replace(/^(packages|apps|services|crates|libs)\/[^/]+\//, '$1/*/'));
  const globs = [...new Set(general)].sort();
  return globs.length <= MOST_FOLDERS ? globs : undefined;
}

function literal(folder: string): string {
  return folder.replace(/[[\]{}*?!+@\\]/g, '?');
}
