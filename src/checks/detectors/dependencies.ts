import { spawnSync } from 'node:child_process';
import * as z from 'zod/mini';
import { tryJson } from '../../state/stored';
import { childOf } from '../../support/paths';
import { errorCode } from '../../support/problem';
import { shorten } from '../../support/text';
import { folderOf } from '../code/kinds';
import type { SourceFile } from '../code/source-file';
import { RISKS, type Risk } from '../rulebook/model';
import { aboutPath, atOffset, type Hit } from './detector';

const TIME_LIMIT_MS = 120_000;

const Audit = z.object({
  vulnerabilities: z.record(
    z.string(),
    z.object({
      severity: z.enum(RISKS),
      via: z.array(z.union([z.string(), z.object({ title: z.string() })])),
      fixAvailable: z.optional(z.union([z.boolean(), z.object({ name: z.string(), version: z.string() })])),
    }),
  ),
});
const Version = z.object({ current: z.optional(z.string()), wanted: z.string(), latest: z.string() });
const Outdated = z.record(z.string(), z.union([Version, z.array(Version)]));
const Failure = z.object({
  message: z.optional(z.string()),
  error: z.optional(z.object({ code: z.optional(z.string()), summary: z.optional(z.string()) })),
});

export const UNCHECKED = 'dependencies-unchecked';

/** What npm says of the project whose package.json is `manifest`. */
export function dependencyHealth(root: string, manifest: SourceFile, threshold: Risk): Hit[] {
  const folder = childOf(root, folderOf(manifest.path));
  const [audit, outdated] = [askNpm(folder, 'audit', Audit), askNpm(folder, 'outdated', Outdated)];
  const failures = [audit, outdated].filter((answer) => typeof answer === 'string');
  const fix = 'Make sure that there is a lock file and that npm ping answers, then run mault check --deps again.';
  return [
    ...(typeof audit === 'string' ? [] : vulnerable(manifest, audit, threshold)),
    ...(typeof outdated === 'string' ? [] : behind(manifest, outdated)),
    ...failures.map((message) => aboutPath(manifest.path, { rule: UNCHECKED, message, fix })),
  ];
}

/** The answer, or why there is none. npm exits with 1 both when it finds something and when it fails. */
function askNpm<T>(folder: string, command: string, schema: z.ZodMiniType<T>): T | string {
  // With retries npm waits minutes for a registry that is down; without prefer-online it answers from its cache.
  const flags = ['--json', '--fetch-retries=0', '--fetch-timeout=30000', '--prefer-online', '--no-update-notifier'];
  const { stdout, stderr, error } = spawnSync('npm', [command, ...flags], {
    cwd: folder,
    encoding: 'utf8',
    timeout: TIME_LIMIT_MS,
    maxBuffer: 64 * 1024 * 1024,
    shell: process.platform === 'win32',
  });
  if (errorCode(error) === 'ENOENT') return `npm ${command} did not run: npm is not on the PATH.`;
  const json = tryJson(stdout);
  const answer = schema.safeParse(json);
  if (answer.success) return answer.data;
  const failure = Failure.safeParse(json).data;
  const reason = failure?.message || failure?.error?.summary || error?.message || stderr.trim() || 'it gave no report';
  const what = failure?.error?.code === 'ENOLOCK' ? 'did not run' : 'could not reach a registry or get its answer';
  return `npm ${command} ${what}: ${shorten(reason.replace(/\/\/[^/@\s]*@/g, '//'), 200)}`;
}

function vulnerable(manifest: SourceFile, { vulnerabilities }: z.infer<typeof Audit>, threshold: Risk): Hit[] {
  return Object.entries(vulnerabilities).flatMap(([name, { severity, via, fixAvailable }]) => {
    const size = RISKS.indexOf(severity);
    if (size < RISKS.indexOf(threshold)) return [];
    const causes = via.map((cause) => (typeof cause === 'string' ? `through ${cause}` : cause.title));
    const message = `${name} has a ${severity} vulnerability: ${shorten(causes.join('; '), 200)}`;
    const usual = fixAvailable ? 'Run npm audit fix.' : 'No release mends it: replace the package.';
    const fix =
      typeof fixAvailable === 'object' ? `Run npm install ${fixAvailable.name}@${fixAvailable.version}.` : usual;
    return [
      atOffset(manifest, offsetOf(manifest, name), {
        rule: 'vulnerable-dependency',
        severity: 'error',
        key: name,
        size,
        message,
        fix,
      }),
    ];
  });
}

function behind(manifest: SourceFile, outdated: z.infer<typeof Outdated>): Hit[] {
  return Object.entries(outdated).flatMap(([name, versions]) => {
    const [{ wanted = '', current = wanted, latest = '' } = {}] = [versions].flat();
    if (current.localeCompare(latest, 'en', { numeric: true }) >= 0) return [];
    const message = `${name} is outdated: ${current} is in use and ${latest} is out; the longer it waits, the harder the upgrade.`;
    return [
      atOffset(manifest, offsetOf(manifest, name), {
        rule: 'outdated-dependency',
        key: name,
        message,
        fix: `Run npm install ${name}@${latest} and test.`,
      }),
    ];
  });
}

function offsetOf({ text }: SourceFile, name: string): number {
  return Math.max(0, text.indexOf(`"${name}"`, text.search(/ependencies"\s*:/)));
}
