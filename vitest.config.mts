import { availableParallelism } from 'node:os';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const CLIENTS = 'test/real-client/**/*.test.ts';
const EDITOR = 'test/editor/**/*.test.ts';
const SLOW = 'test/**/*.slow.test.ts';
const RACES = 'test/**/*.race.test.ts';
const BACKENDS = 'test/**/*.backends.test.ts';
const EACH_FILE = 'test/support/each-file.ts';
const HOOKS = 'test/{events/**/*,guard/**/*,orders/*,rules/{advice,conformance},flow/receipt/*}.test.ts';

function project(name: string, { exclude = [], ...more }: NonNullable<TestProjectInlineConfiguration['test']>) {
  // Many tests start real processes. These limits only end a hang; speed is measured in bench/.
  const limits = { testTimeout: 300_000, hookTimeout: 300_000 };
  // More workers than cores, since some tests wait out a deadline. A percentage would be cut to the cores.
  const files = { isolate: false, setupFiles: [EACH_FILE], maxWorkers: availableParallelism() + 1 };
  return {
    test: { name, exclude: [...exclude, '**/node_modules/**'], ...limits, ...files, ...more },
  };
}

// `npm test` runs the first project, and `npm run test:slow` the others.
export default defineConfig({
  test: {
    globalSetup: ['test/support/build.ts'],
    projects: [
      project('quick', {
        include: ['test/**/*.test.ts'],
        exclude: [CLIENTS, EDITOR, SLOW, RACES],
        provide: { backend: 'local' },
      }),
      project('slow', { include: [SLOW, BACKENDS], exclude: [CLIENTS, EDITOR], provide: { backend: 'github' } }),
      project('resident', {
        include: [HOOKS],
        exclude: [SLOW, RACES],
        setupFiles: [EACH_FILE, 'test/support/resident-door.ts'],
        provide: { backend: 'local' },
      }),
      project('clients', { include: [CLIENTS], globalSetup: ['test/support/install-clients.ts'] }),
      // These get the machine to themselves, afterwards.
      project('editor', {
        // Its tools are Linux programs.
        include: process.platform === 'linux' ? [EDITOR] : [],
        globalSetup: ['test/support/install-clients.ts', 'test/editor/support/prepare.ts'],
        maxWorkers: 1,
        sequence: { groupOrder: 1 },
      }),
      project('races', { include: [RACES], maxWorkers: 1, sequence: { groupOrder: 2 } }),
    ],
  },
});
