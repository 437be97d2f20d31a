import { defaultBranch, remoteOf } from '../git/base';
import { type Checkout, currentBranch, mainCheckoutOf } from '../git/layout';
import { askRemote } from '../git/remote';
import { tryGit } from '../git/run';
import { CLIENTS, type ClientName, DEFAULT_CLIENT } from '../hosts/table';
import { openProject } from '../ready/project';
import { findBubblewrap } from '../walls/available';
import { projectCommands } from './project-commands/project-commands';

/** The first .mault/policy.yaml. What can be told from the project is filled in; the rest is shown in comments. */
export function starterPolicy(checkout: Checkout, host: ClientName = DEFAULT_CLIENT): string {
  const { checks, setup } = projectCommands(openProject(checkout.main));
  const branches = [...new Set([firstBranch(mainCheckoutOf(checkout)) ?? [], 'main', 'master'].flat())];
  // Required walls would keep the very client that is being set up from opening.
  const sandbox = CLIENTS[host].launched && !CLIENTS[host].walls ? '{ required: false }' : 'true';
  return `# yaml-language-server: $schema=./schemas/policy.schema.json
# Laid over the roles and safety rules that ship with mault. Commit this file.
version: 1
protectedBranches: [${branches.map(scalar).join(', ')}]

# A receipt and a merge need these to pass.
${checks.length > 0 ? `checks: [${checks.map(command).join(', ')}]` : '# checks: [make test]'}

# Prepares a worker's worktree.
${setup ? `worktrees:\n  setup: ${command(setup)}` : '# worktrees:\n#   setup: npm ci'}

# Walls round agents' commands, checks and set-up: they write only their checkout, scratch and package caches.
# They need Linux and bubblewrap. For a team on mixed systems or clients: sandbox: { required: false }
${typeof findBubblewrap(checkout) === 'string' ? '' : '# '}sandbox: ${sandbox}

# Roles for your own agents, and rules of your own:
# roles:
#   reviewer: { extends: tester, agents: ["reviewer-*"] }
# rules:
#   - id: no-deploy
#     command: terraform apply
#     instead: Run terraform plan, and leave the rest to a person.
`;
}

function scalar(text: string): string {
  return /^[a-z][\w/.-]*$/i.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}

function command(text: string): string {
  return /^[a-z][\w /.=&-]*$/i.test(text) ? text : JSON.stringify(text);
}

/** What the remote calls its default; without one, the current branch if there is no main or master. */
function firstBranch(checkout: Checkout): string | undefined {
  const { root } = checkout;
  const remote = remoteOf(checkout);
  const asked = () =>
    /^ref: refs\/heads\/(\S+)/.exec(askRemote(root, remote, ['--symref', '--', remote, 'HEAD']) ?? '')?.[1];
  const hasUsual = tryGit(root, ['branch', '--list', 'main', 'master']);
  return defaultBranch(root, remote) ?? asked() ?? (hasUsual ? undefined : currentBranch(checkout));
}
