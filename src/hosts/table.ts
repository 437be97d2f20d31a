// The one table of what each client is and can do. It imports nothing, so every layer may read it.

export interface Traits {
  title: string;
  program: string;
  /** What npm installs it from. */
  npm?: string;
  /** The version that the tests run. */
  tested?: string;
  /** An older one is refused. */
  oldest?: { version: string; why: string; upgrade: string };
  /** mault start and mault run can open it. */
  launched: boolean;
  /** It says what a session has cost, and stops at a limit. */
  money: boolean;
  /** Our walls can be put round its commands. */
  walls: boolean;
  /** Its tool calls can go to the resident guard. */
  resident: boolean;
  /** It skips hooks that it does not trust without a word, so one must be seen to fire. */
  needsProof: boolean;
  /** Holds its settings, in a project and in the user's home. */
  folder: string;
  /** Names another place for the user's folder, or for the home that holds that. */
  movedBy?: { folder: string } | { home: string };
  /** Holds the id of the conversation in an agent's shell. */
  sessionVariable?: string;
  /** On CI it passes on only the variables that start with this, so ours are set under it too. */
  keptPrefix?: string;
  /** Agents ask it for a second opinion, so starting it needs no right; what it changes is caught afterwards. */
  isConsulted?: boolean;
  /** Where it tells an agent to put plans and other files of the session. */
  workspace?: readonly string[];
  /** Where its agents keep what they remember. */
  memory?: readonly string[];
  /** What it writes in a checkout for itself. A folder ends in a slash. */
  bookkeeping?: readonly string[];
  /** The path of a worktree that it made for a subagent, which holds the start of that one's id. */
  subagentWorktree?: RegExp;
  /** The variables that choose the shell of its commands, and Git Bash on Windows. */
  shellVariables?: { shell: string; gitBash: string };
}

const TABLE = {
  claude: {
    title: 'Claude Code',
    program: 'claude',
    npm: '@anthropic-ai/claude-code',
    tested: '2.1.353',
    // Older ones may ignore `onFailure`, and let a call through when a hook fails.
    oldest: { version: '2.1.353', why: 'may ignore the way the hooks are registered', upgrade: 'claude update' },
    launched: true,
    money: true,
    walls: true,
    resident: true,
    needsProof: false,
    folder: '.claude',
    movedBy: { folder: 'CLAUDE_CONFIG_DIR' },
    sessionVariable: 'CLAUDE_CODE_SESSION_ID',
    memory: [
      '~/.claude/projects/*/memory',
      '~/.claude/agent-memory',
      '.claude/agent-memory',
      '.claude/agent-memory-local',
    ],
    bookkeeping: ['.claude/worktrees/', '.claude/settings.local.json'],
    subagentWorktree: /\/\.claude\/worktrees\/agent-([^/]+)$/,
    shellVariables: { shell: 'CLAUDE_CODE_SHELL', gitBash: 'CLAUDE_CODE_GIT_BASH_PATH' },
  },
  codex: {
    title: 'Codex',
    program: 'codex',
    npm: '@openai/codex',
    tested: '0.177.3',
    launched: true,
    money: false,
    walls: false,
    resident: false,
    needsProof: true,
    folder: '.codex',
    movedBy: { folder: 'CODEX_HOME' },
    sessionVariable: 'CODEX_SESSION_ID',
    isConsulted: true,
    memory: ['~/.codex/memories'],
  },
  copilot: {
    title: 'Copilot CLI',
    program: 'copilot',
    npm: '@github/copilot',
    tested: '1.0.102',
    launched: true,
    money: false,
    walls: false,
    resident: false,
    needsProof: true,
    folder: '.copilot',
    movedBy: { folder: 'COPILOT_HOME' },
    sessionVariable: 'COPILOT_AGENT_SESSION_ID',
    isConsulted: true,
    workspace: ['plan.md', 'files', 'research'].map((name) => `~/.copilot/session-state/*/${name}`),
  },
  gemini: {
    title: 'Gemini CLI',
    program: 'gemini',
    npm: '@google/gemini-cli',
    tested: '0.72.0',
    launched: true,
    money: false,
    walls: false,
    resident: false,
    needsProof: true,
    folder: '.gemini',
    movedBy: { home: 'GEMINI_CLI_HOME' },
    keptPrefix: 'GEMINI_CLI_',
    isConsulted: true,
    workspace: ['~/.gemini/tmp/*/*/plans'],
    memory: ['~/.gemini/tmp/*/memory'],
  },
  kiro: {
    title: 'Kiro CLI',
    program: 'kiro-cli',
    launched: false,
    money: false,
    walls: false,
    resident: false,
    needsProof: true,
    folder: '.kiro',
  },
} satisfies Record<string, Traits>;

export type ClientName = keyof typeof TABLE;
export const CLIENTS: Readonly<Record<ClientName, Traits>> = TABLE;
export const CLIENT_NAMES = Object.keys(TABLE) as ClientName[];
export const LAUNCHED = CLIENT_NAMES.filter((name) => CLIENTS[name].launched);

/** The client that loads mault as a plugin. It serves wherever no other is named. */
export const DEFAULT_CLIENT = 'claude' satisfies ClientName;

export type Variables = Readonly<Record<string, string | undefined>>;

/** What the clients have in one column, for code that does not know which of them is at work. */
export function ofAnyClient<Key extends keyof Traits>(key: Key): NonNullable<Traits[Key]>[] {
  return CLIENT_NAMES.map((name) => CLIENTS[name][key]).filter((value) => value !== undefined && value !== null);
}

export function userFolderOf(name: ClientName, env: Variables, home: string): string {
  const { folder, movedBy } = CLIENTS[name];
  if (movedBy && 'folder' in movedBy) return env[movedBy.folder] || `${home}/${folder}`;
  return `${(movedBy && env[movedBy.home]) || home}/${folder}`;
}

/** The shell that the person has told a client to use. */
export function chosenShell(kind: 'shell' | 'gitBash', env: Variables): string | undefined {
  return ofAnyClient('shellVariables')
    .map((variables) => env[variables[kind]])
    .find(Boolean);
}

/** Those of our variables that a client has dropped on the way to its shell. */
export function droppedVariables(env: Variables): Variables {
  const names = ofAnyClient('keptPrefix').flatMap((prefix) =>
    Object.keys(env).flatMap((name) => (name.startsWith(`${prefix}MAULT_`) ? [[name.slice(prefix.length), name]] : [])),
  );
  return Object.fromEntries(names.flatMap(([ours = '', kept = '']) => (ours in env ? [] : [[ours, env[kept]]])));
}
