import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { type Installed, type Removed, removeFile, rewrite } from '../../support/file-change';
import { readText } from '../../support/files';
import type { Invocation } from './invocation';

export const WORKFLOW = '.github/workflows/mault.yml';

const STAMP = /^# Written by mault init --ci \(version 1, \w+\).*\n/;

const NAME_A_SOURCE =
  'set the repository variable MAULT_PACKAGE to the URL or ./path of the tarball that npm pack makes of mault, ' +
  'or add that tarball to devDependencies and run mault init --ci again';

const NO_SOURCE_FOR_FORK =
  'Nothing was checked, and that is no fault of this change: GitHub gives a pull request from a fork no repository ' +
  'variables, so mault cannot be installed. A maintainer can add its tarball to devDependencies and run ' +
  'mault init --ci again, or push this branch to the repository itself.';

/** Never by the package's name: it is not ours on npm, so the workflow would run whatever someone put there. */
const INSTALL_FROM_VARIABLE = `      - name: Install mault
        env:
          MAULT_PACKAGE: \${{ vars.MAULT_PACKAGE }}
          HEAD_REPO: \${{ github.event.pull_request.head.repo.full_name }}
        run: |
          if [ -z "$MAULT_PACKAGE" ] && [ -n "$HEAD_REPO" ] && [ "$HEAD_REPO" != "$GITHUB_REPOSITORY" ]; then
            echo "::error::${NO_SOURCE_FOR_FORK}"
            exit 1
          elif [ -z "$MAULT_PACKAGE" ]; then
            echo "::error::To install mault, ${NAME_A_SOURCE}."
            exit 1
          fi
          npm install --global --ignore-scripts "$MAULT_PACKAGE"`;

export function installWorkflow(root: string, invocation: Invocation): Installed {
  const path = WORKFLOW;
  const present = readText(join(root, path));
  const wanted = stamped(workflowText(invocation));
  const note = invocation.install ? undefined : `before it can run, ${NAME_A_SOURCE}`;
  if (present === wanted) return { path, outcome: 'kept', note };
  if (present !== undefined && !isUntouched(present)) {
    return { path, outcome: 'kept', note: 'holds your own changes; delete it and run mault init --ci for a new one' };
  }
  rewrite(join(root, path), wanted);
  return { path, outcome: present === undefined ? 'written' : 'updated', note };
}

export function removeWorkflow(root: string): Removed | undefined {
  const path = WORKFLOW;
  const present = readText(join(root, path));
  if (present === undefined || !STAMP.test(present)) return undefined;
  if (!isUntouched(present)) return { path, outcome: 'kept', note: 'holds your own changes; delete it by hand' };
  removeFile(root, path);
  return { path, outcome: 'removed' };
}

/** The digest tells a file that any release wrote from one that a person has since changed. */
function stamped(body: string): string {
  const digest = createHash('sha256').update(body).digest('hex').slice(0, 8);
  return `# Written by mault init --ci (version 1, ${digest}). Once you edit it, mault leaves it alone.\n${body}`;
}

function isUntouched(text: string): boolean {
  return text === stamped(text.replace(STAMP, ''));
}

function workflowText({ install, command }: Invocation): string {
  return `name: mault

on:
  pull_request:
  merge_group:

permissions:
  contents: read
  issues: read # to look up the task's zone and budget

jobs:
  check:
    name: mault check
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the comparison needs the merge base
          persist-credentials: false # mault reads the queue through the API
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          package-manager-cache: false
${install?.map((step) => `      - run: ${step}`).join('\n') ?? INSTALL_FROM_VARIABLE}
      - name: Check the pull request
        env:
          # A branch name reaches the shell as data, never as part of the script.
          BASE_REF: \${{ github.base_ref }}
          GROUP_BASE: \${{ github.event.merge_group.base_sha }}
          GH_TOKEN: \${{ github.token }}
          GH_ENTERPRISE_TOKEN: \${{ github.token }} # what gh reads on GitHub Enterprise Server
        run: |
          export GH_HOST="\${GH_HOST:-\${GITHUB_SERVER_URL#*://}}"
          ${command} check --since "\${GROUP_BASE:-origin/$BASE_REF}" --format github
`;
}
