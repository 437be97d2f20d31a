// The programs that the guard stands on, and the proof that it refuses.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { git } from '../../git/run';
import { homeOf } from '../../guard/world';
import { CLIENT } from '../../hosts/claude-launch';
import { installations, LOCAL_SETTINGS, registeredHook, writeEvent } from '../../hosts/claude-plugin';
import { disablesHooks } from '../../hosts/claude-settings';
import { clientVersion, objectionToClient } from '../../hosts/claude-version';
import { KIRO_AGENT_FILE, kiroAgentSchema, kiroGuardCommand, kiroWriteEvent } from '../../hosts/kiro-config';
import { TASK_FILE } from '../../state/places';
import { writeStored } from '../../state/stored';
import { realDisk } from '../../support/disk';
import { PACKAGE_ROOT } from '../../support/package';
import { system } from '../../support/system/system';
import { isAtLeast } from '../../support/versions';
import { readJsonFile } from '../json-file';
import { type Finding, failed, ok, warning } from './diagnosis';

const OLDEST_NODE = '20.0.0';
const OLDEST_GIT = '2.31.0';
export const PATIENCE_MS = 10_000;

/** Hooks run on the node that the PATH gives, which need not be the one that runs this. */
export async function checkNode(): Promise<Finding[]> {
  const { stdout } = await execa('node', ['--version'], { reject: false, timeout: PATIENCE_MS });
  const version = stdout?.replace(/^v/, '') || 'is not on the PATH';
  return [
    isAtLeast(version, OLDEST_NODE)
      ? ok(`Node ${version}`)
      : failed(`Node ${version}`, 'Put Node 20 or later on the PATH.'),
  ];
}

export function checkGit(): Finding[] {
  const version =
    /\d+\.\d+\.\d+/.exec(git('.', ['--version'], { timeoutMs: PATIENCE_MS }))?.[0] ?? 'of unknown version';
  return [
    isAtLeast(version, OLDEST_GIT)
      ? ok(`git ${version}`)
      : failed(`git ${version} is too old`, `Install git ${OLDEST_GIT} or later.`),
  ];
}

/** Only Windows can lack one, so elsewhere there is nothing to say. */
export function checkShell(): Finding[] {
  if (system().name !== 'windows') return [];
  const bash = system().posixShell();
  if (bash) return [ok(`Git Bash at ${bash}`)];
  const cure = 'Install Git for Windows, or set CLAUDE_CODE_GIT_BASH_PATH to its bash.exe.';
  return [failed('Git Bash is missing, so agents have only PowerShell, where just plain mault commands run', cure)];
}

export async function checkClient(root: string): Promise<Finding[]> {
  const version = await clientVersion(root);
  const folders = [
    `${homeOf(process.env)}/.claude/settings.json`,
    `${root}/.claude/settings.json`,
    `${root}/${LOCAL_SETTINGS}`,
  ];
  const off = folders.filter((file) => realDisk.kind(file) && disablesHooks(file));
  const settings = off.map((file) =>
    failed(
      `${file} switches the hooks off, or cannot be read`,
      'Make it valid JSON, without disableAllHooks and with the plugin enabled.',
    ),
  );
  if (version === undefined) return [warning(`${CLIENT.program} is not on the PATH`, CLIENT.install), ...settings];
  const objection = objectionToClient(version);
  return [objection ? failed(objection.message, objection.cure) : ok(`Claude Code ${version}`), ...settings];
}

export async function checkGuard(root: string): Promise<Finding[]> {
  const installed = (await installations(root)).find(({ project = root, enabled }) => enabled && project === root);
  const kiro = readJsonFile(`${root}/${KIRO_AGENT_FILE}`, kiroAgentSchema);
  const kiroCommand = kiro && kiroGuardCommand(kiro);
  const pluginRoot = installed?.root ?? PACKAGE_ROOT;
  const hook = registeredHook(pluginRoot, 'PreToolUse');
  const findings = [
    hook
      ? await proveRefusal(hook, writeEvent)
      : failed(`${pluginRoot} registers no PreToolUse hook`, 'Run mault init again.'),
  ];
  if (kiroCommand)
    findings.push(
      await proveRefusal([...system().hookShell, kiroCommand], (cwd, path) => ({
        input: kiroWriteEvent(cwd, path),
        env: {},
      })),
    );
  if (!installed && !kiroCommand) {
    findings.push(
      warning('the plugin is not registered here, so only sessions from mault start are guarded', 'Run mault init.'),
    );
  }
  return findings;
}

/** In a repository of its own: a write outside a zone must be refused, and one inside it must not. */
async function proveRefusal([program = '', ...args]: string[], eventOf: typeof writeEvent): Promise<Finding> {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'mault-doctor-')));
  try {
    git(cwd, ['init', '--quiet'], { timeoutMs: PATIENCE_MS });
    writeStored(`${cwd}/${TASK_FILE}`, { id: 'doctor', role: 'worker', zone: ['inside/**'] });
    const write = (path: string) => {
      const { input, env } = eventOf(cwd, `${cwd}/${path}`);
      return execa(program, args, {
        cwd,
        input,
        env: { PATH: process.env.PATH, HOME: cwd, ...env },
        extendEnv: false,
        reject: false,
        timeout: 30_000,
      });
    };
    const [outside, inside] = [await write('outside.txt'), await write('inside/file.txt')];
    const [said = ''] = (outside.stderr ?? '').split('\n');
    if (outside.exitCode === 2 && said.startsWith('BLOCKED [zone]') && inside.exitCode === 0)
      return ok(`${args.at(-1)} refused a write outside a zone: ${said}`);
    const wrong = inside.stderr || outside.stderr || outside.shortMessage || 'it let the write through';
    return failed(
      `the hook does not work: ${wrong.split('\n', 2).join(' ')}`,
      'Build or install mault-runtime again, then run mault init.',
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
