// Runs before each test file. Files share a process, so each starts from new modules and leaves nothing behind.
import { createRequire } from 'node:module';
import { afterAll, vi } from 'vitest';
import { REUSES } from './reuse/pool';

vi.resetModules();
if (REUSES) createRequire(__filename)('./reuse/git.cjs').useShellForGit();

afterAll(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  vi.useRealTimers();
});
