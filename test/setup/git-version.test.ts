import { expect, test } from 'vitest';
import { checkGit } from '../../src/setup/doctor/tools';
import { pretend, programs } from '../support/system/fake';

test.each([
  ['2.30.9', 'failed'],
  ['2.31.0', 'ok'],
  ['2.39.5 (Apple Git-154)', 'ok'],
  ['2.47.1.windows.2', 'ok'],
  ['2.55.GIT', 'ok'],
])('doctor finds git %s %s', (version, status) => {
  pretend(process.platform, { PATH: programs({ git: `#!/bin/sh\necho "git version ${version}"` }) });
  expect(checkGit()).toMatchObject([{ status }]);
});
