// Copilot CLI's command line: all that a launched session is given.
import { anchorPath } from '../../state/places';
import { digest } from '../../support/digest';
import { writeAtomically } from '../../support/files';
import type { ClientRequest, Launcher, Opening } from '../client';
import { withOurHooks } from '../registration/hook-file';
import { hookLine } from '../registration/hook-line';
import { rootToLaunch } from '../registration/kept-copy';
import { find, flags, type Grammar, MOVES_AWAY, promptApart, readWords, wordsOf } from '../shared/arguments';
import { isHeadless, withInstructions } from '../shared/launch';
import { BRINGS_HOOKS, hooksRunning } from './registration';
import { CopilotReader } from './stream';
import { switchedOff } from './trust';

const ELSEWHERE = flags('-C -w --worktree --cloud --connect --environment-host');

const GRAMMAR: Grammar = {
  program: 'copilot',
  switches: flags(`
    -h --help -v --version -s --silent --fleet --trust-folder --continue --allow-all --yolo --allow-all-tools --plan
    --allow-all-paths --allow-all-urls --autopilot --experimental --banner --screen-reader --plain-diff --share-gist
    --enable-memory --disable-client-telemetry --disallow-temp-dir --disable-builtin-mcps --enable-all-github-mcp-tools
    --allow-all-mcp-server-instructions --assisted-approval --remote --remote-export --sandbox --no-custom-instructions
    --no-auto-update --no-ask-user --no-color --no-experimental --no-bash-env --no-mouse --no-remote --no-remote-export`),
  variadic: flags(
    '--allow-tool --deny-tool --available-tools --excluded-tools --secret-env-vars --allow-url --deny-url',
  ),
  takePaths: flags('--add-dir --attachment --plugin-dir --log-dir'),
  objection: ({ flag }) => (ELSEWHERE.has(flag) ? MOVES_AWAY : undefined),
};

export const copilotLauncher: Launcher = {
  read(words, cwd) {
    const typed = readWords(words, cwd, GRAMMAR);
    const resume = find(typed.options, '-r', '--resume', '--continue');
    return {
      ...promptApart(typed, ['-p', '--prompt'], ['-i', '--interactive']),
      resume: resume && { id: resume.values[0] },
    };
  },
  setByRun: flags('-r --resume --continue --session-id --output-format --agent --acp'),
  foresee(_request, { main }) {
    const off = switchedOff(main.root);
    if (off) throw off;
  },
  open,
  unguardedCure: 'Open copilot by itself, and log in. Then see mault doctor.',
  reader: () => new CopilotReader(),
  resultOf: (stdout) => new CopilotReader().resultOf(stdout),
};

function open(request: ClientRequest, opening: Opening) {
  const { options, command = [] } = request;
  const { agent, role, unattended, env } = opening;
  const isAgent = agent !== undefined && !find(options, '--agent');
  const prompt = withInstructions(request, opening, { isGivenApart: isAgent });
  const unasked = ['--allow-all-tools', '--allow-all-paths', '--no-ask-user'].filter((flag) => !find(options, flag));
  const args = [
    `${command.length > 0 || isHeadless(opening) ? '--prompt' : '--interactive'}=${prompt}`,
    ...['--plugin-dir', writePlugin(opening)],
    ...(isAgent ? ['--agent', `mault:${role.name}`] : []),
    ...(unattended ? ['--output-format', 'json', ...unasked] : []),
    ...wordsOf(options),
  ];
  return { args, env: { ...env, [BRINGS_HOOKS]: '1' } };
}

/** A plugin that is named at launch needs no trust, so it serves in any worktree. It is kept where no agent writes. */
function writePlugin({ main, role, agent }: Opening): string {
  const heading = `---\nname: ${JSON.stringify(role.name)}\ndescription: ${JSON.stringify(role.about)}\n---`;
  const files = {
    'plugin.json': JSON.stringify({ name: 'mault', hooks: 'hooks.json', agents: 'agents/' }),
    'hooks.json': withOurHooks(
      undefined,
      hooksRunning(() => hookLine('copilot', rootToLaunch())),
    ),
    [`agents/${role.name}.agent.md`]: `${heading}\n\n${agent?.instructions ?? ''}\n`,
  };
  const folder = anchorPath(main, 'plugins', digest(JSON.stringify(files)));
  for (const [name, text] of Object.entries(files)) writeAtomically(`${folder}/${name}`, text);
  return folder;
}
