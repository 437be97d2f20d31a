import { posix } from 'node:path';
import { readPackageJson } from '../manifest';
import type { Project } from '../project';
import { buildOutputs } from './node-outputs';
import { folderOutput, type Stack } from './stack';

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

const LOCKFILES: [string, PackageManager][] = [
  ['package-lock.json', 'npm'],
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
];

const RUNNERS = ['vitest', 'jest', 'mocha', 'ava', 'jasmine', 'tap', 'tape', 'uvu', 'karma', 'cypress', 'playwright'];

export function packageManagerOf(project: Project, manifest: string): PackageManager {
  const declared = readPackageJson(project.text(manifest)).packageManager;
  const holds = (name: string) => project.files.includes(posix.join(manifest, '..', name));
  const entry =
    LOCKFILES.find(([, manager]) => declared.startsWith(`${manager}@`)) ?? LOCKFILES.find(([name]) => holds(name));
  return entry?.[1] ?? 'npm';
}

export const node: Stack = {
  id: 'node',
  name: 'Node',
  manifest: /(^|\/)package\.json$/,
  extensions: ['ts', 'tsx', 'js', 'jsx', 'mts', 'cts', 'mjs', 'cjs', 'vue', 'svelte'],
  testFile: /[._-](test|spec|cy)\.\w+$|(^|\/)(tests?|__tests__|spec|e2e)\/|(^|\/)test(-[^/]+)?\.\w+$/,
  testCase: /(?<![.\w])(it|test|Deno\.test)(\.(each|for|only|concurrent|serial))*\s*[(`]/,
  testCommand: new RegExp(
    `(^|[\\s/])(${RUNNERS.join('|')})(\\.js)?(\\s|$)|\\b(node|tsx)\\b.* --test\\b|\\b(bun|deno|ng|react-scripts) test\\b|` +
      '\\b(node|tsx|ts-node) \\S*\\btests?\\b|\\b(turbo|nx|lerna)\\b.*\\btest\\b',
  ),
  frameworks: {
    ...Object.fromEntries(RUNNERS.map((name) => [name, new RegExp(`"@?${name}(/test)?"\\s*:`)])),
    'node:test': /['"]node:test['"]|\b(node|tsx)\b[^"\n]* --test\b/,
    'bun:test': /['"]bun:test['"]/,
    'react-scripts': /"react-scripts test/,
  },
  outputs: (project, manifest) => [folderOutput('node_modules'), ...buildOutputs(project, manifest)],
  tools(project, manifest) {
    const manager = packageManagerOf(project, manifest);
    return {
      install: manager === 'npm' ? 'npm ci' : `${manager} install --frozen-lockfile`,
      test: manager === 'bun' ? 'bun run test' : `${manager} test`,
      lint: `${manager} run lint`,
      framework: 'Vitest, run by the "test" script of package.json',
      layout: 'test/<name>.test.ts, or .test.js in a JavaScript project',
      image: manager === 'bun' ? 'oven/bun' : 'node (slim)',
      setupAction: manager === 'bun' ? 'oven-sh/setup-bun' : 'actions/setup-node',
    };
  },
};
