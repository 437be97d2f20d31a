// The commands that test a project and install what it needs, as far as its files tell. They are for a fresh worktree
// that is used again and again: set-up installs and never builds, and a check builds what it needs.
import { posix } from 'node:path';
import type { Project } from '../../ready/project';
import { type DetectedStack, detectStacks } from '../../ready/stacks/detect';
import { shellQuote } from '../../support/text';
import { nodeCommands } from './node';
import { pythonCommands } from './python';
import type { Commands, StackFolder } from './stack-folder';

/** Of the stack's own advice in mault ready, what holds for a worktree too. */
const asAdvised = ({ detected: { tools } }: StackFolder): Commands => ({ test: tools.test, install: tools.install });

const BY_STACK: Record<string, (stackFolder: StackFolder) => Commands> = {
  node: nodeCommands,
  python: pythonCommands,
  rust: ({ has, text }) => ({
    test: `cargo test${/^\[workspace\]/m.test(text('Cargo.toml')) ? ' --workspace' : ''}`,
    install: has('Cargo.lock') ? 'cargo fetch --locked' : 'cargo fetch',
  }),
  java: (stackFolder) => {
    const { test = '' } = asAdvised(stackFolder);
    const [tool] = test.split(' ');
    return {
      test,
      install: tool?.includes('gradle') ? `${tool} dependencies` : `${tool} -B dependency:resolve --fail-never`,
    };
  },
  cpp: ({ has }) => {
    if (has('meson.build'))
      return { install: '{ test -d builddir || meson setup builddir; }', test: 'meson test -C builddir' };
    if (!has('CMakeLists.txt')) return {};
    return { install: 'cmake -B build', test: 'cmake --build build && ctest --test-dir build --output-on-failure' };
  },
  // Xcode needs a scheme, which only a person knows.
  swift: (stackFolder) => (stackFolder.has('Package.swift') ? asAdvised(stackFolder) : {}),
};

export function projectCommands(project: Project): { checks: string[]; setup?: string } {
  const found = detectStacks(project).flatMap((detected) =>
    topManifests(detected).map((manifest) => {
      const folder = detected.stack.id === 'dotnet' ? solutionFolder(project, manifest) : posix.dirname(manifest);
      const at = (name: string) => posix.join(folder, name);
      const stackFolder = {
        project,
        detected: { ...detected, tools: detected.stack.tools(project, manifest) },
        manifest,
        has: (name: string) => project.files.includes(at(name)),
        text: (name: string) => project.text(at(name)),
      };
      const { test, install } = (BY_STACK[detected.stack.id] ?? asAdvised)(stackFolder);
      const inFolder = (command = '') =>
        command && folder !== '.' ? `(cd ${shellQuote(folder)} && ${command})` : command;
      return { test: inFolder(test), install: inFolder(install) };
    }),
  );
  const listed = (key: 'test' | 'install') => [...new Set(found.map((one) => one[key]).filter(Boolean))];
  const checks = listed('test');
  const make = checks.length === 0 && /^(test|check)\s*:(?!=)/m.exec(project.text('Makefile'))?.[1];
  return { checks: make ? [`make ${make}`] : checks, setup: listed('install').join(' && ') || undefined };
}

const MOST_FOLDERS = 5;

/** One for each folder that has no other above it: a workspace is run from its root. */
function topManifests({ manifests, stack, tests }: DetectedStack): string[] {
  // Python needs no manifest to have tests.
  if (manifests.length === 0) return stack.id === 'python' && tests.length > 0 ? ['none'] : [];
  const tops: string[] = [];
  const holds = (top: string, other: string) => !posix.relative(posix.dirname(top), other).startsWith('..');
  for (const manifest of manifests) if (!tops.some((top) => holds(top, manifest))) tops.push(manifest);
  return tops.slice(0, MOST_FOLDERS);
}

function solutionFolder({ files }: Project, manifest: string): string {
  return posix.dirname(files.find((file) => /\.slnx?$/.test(file)) ?? manifest);
}
