// The copy that the client really loads, and the proof that it refuses.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { git } from '../../git/run';
import {
  type Installation,
  installationFor,
  isEnabledIn,
  registeredHook,
  UPDATE_PLUGIN,
  writeEvent,
} from '../../hosts/claude/registration';
import { ageAgainstCommand, keptRoot, versionOf } from '../../hosts/kept-copy';
import { KIRO_AGENT_FILE, kiroAgentSchema, kiroGuardCommand, kiroWriteEvent } from '../../hosts/kiro/registration';
import { TASK_FILE } from '../../state/places';
import { writeStored } from '../../state/stored';
import { PACKAGE_ROOT } from '../../support/package';
import { system } from '../../support/system/system';
import { readJsonFile } from '../json-file';
import { type Finding, failed, ok, warning } from './diagnosis';
import { PATIENCE_MS } from './tools';

const INIT = 'Run mault init.';

export async function checkGuard(root: string): Promise<Finding[]> {
  const installed = await installationFor(root);
  const kiro = readJsonFile(`${root}/${KIRO_AGENT_FILE}`, kiroAgentSchema);
  const kiroCommand = kiro && kiroGuardCommand(kiro);
  const findings = installed ? await checkInstalled(installed) : [await provePlugin(PACKAGE_ROOT)];
  if (kiroCommand) {
    const eventOf = (cwd: string, path: string) => ({ input: kiroWriteEvent(cwd, path), env: {} });
    findings.push(await proveRefusal(kiroCommand, [...system().hookShell, kiroCommand], eventOf));
    if (kiroCommand.includes(keptRoot()) && installed?.root !== keptRoot())
      findings.push(...checkAge(keptRoot(), INIT));
  }
  if (installed) return findings;
  if (isEnabledIn(root)) findings.push(failed('the settings enable the plugin, but the client does not load it', INIT));
  else if (!kiroCommand)
    findings.push(warning('the plugin is not registered here, so only sessions from mault start are guarded', INIT));
  return findings;
}

async function checkInstalled({ root, isFolder, errors }: Installation): Promise<Finding[]> {
  if (errors.length > 0)
    return [failed(`the client cannot load the plugin, so the guard is off: ${errors.join('; ')}`, INIT)];
  const isFragile = isFolder && root !== keptRoot();
  return [
    await provePlugin(root),
    ...checkAge(root, isFolder ? INIT : `Run ${UPDATE_PLUGIN}.`),
    ...(isFragile ? [warning(`the client loads ${root}; if that is moved or deleted, the guard is off`, INIT)] : []),
  ];
}

function checkAge(root: string, cure: string): Finding[] {
  if (ageAgainstCommand(root) !== 'older') return [];
  const [theirs, ours] = [versionOf(root), versionOf(PACKAGE_ROOT)];
  const how = theirs === ours ? `another build of ${ours}` : `${theirs} against ${ours}`;
  return [warning(`the copy that the client loads, ${root}, is older than this command: ${how}`, cure)];
}

async function provePlugin(root: string): Promise<Finding> {
  const hook = registeredHook(root, 'PreToolUse');
  return hook ? proveRefusal(root, hook, writeEvent) : failed(`${root} registers no PreToolUse hook`, INIT);
}

/** In a repository of its own: a write outside a zone must be refused, and one inside it must not. */
async function proveRefusal(
  name: string,
  [program = '', ...args]: string[],
  eventOf: typeof writeEvent,
): Promise<Finding> {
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
      return ok(`${name} refused a write outside a zone: ${said}`);
    const wrong = inside.stderr || outside.stderr || outside.shortMessage || 'it let the write through';
    return failed(
      `the hook does not work: ${wrong.split('\n', 2).join(' ')}`,
      'Build or install mault-runtime again, then run mault init.',
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
