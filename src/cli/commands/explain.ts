import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { Effect } from '../../effects/effect';
import type { ToolCall } from '../../effects/tools/call';
import { asking } from '../../events/asking';
import { type Explanation, explain } from '../../guard/explain';
import { adapterOfEvent, supposedCall } from '../../hosts/adapters';
import type { Caller } from '../../hosts/host';
import { parseJson } from '../../policy/faults';
import { SOLO } from '../../policy/policy';
import { normalizeRole } from '../../policy/role-name';
import { normalizeGlob } from '../../policy/zone';
import { formatRefusal, formatWarning } from '../../rules/refusal';
import { messageOf, Problem } from '../../support/problem';
import { harmless, paint } from '../../support/terminal';
import { decodeText } from '../../support/text';
import { EXIT, print, printJson } from '../output';
import { explainTranscripts } from './explain/transcripts';

interface Flags {
  role?: string;
  zone?: string[];
  bash?: string;
  write?: string;
  event?: string;
  transcript?: string[];
  json?: boolean;
}

export function registerExplain(program: Command): void {
  program
    .command('explain')
    .description('show what a call would do and whether it would be refused; changes nothing')
    .option('--role <role>', "by default that of this checkout's task, else worker")
    .option('--zone <glob...>', "by default that of this checkout's task")
    .addOption(new Option('--bash <command>', 'a shell command').conflicts(['write', 'event']))
    .addOption(new Option('--write <path>', 'a write to a file').conflicts('event'))
    .option('--event <file>', "a hook's event as JSON; - for stdin")
    .addOption(
      new Option(
        '--transcript <file...>',
        "judge every call of the client's conversation files, or a folder of them",
      ).conflicts(['bash', 'write', 'event']),
    )
    .option('--json', 'print effects and verdict as JSON')
    .action(async (flags: Flags) => {
      const supposed = { role: flags.role && normalizeRole(flags.role.trim()), zone: flags.zone?.map(normalizeGlob) };
      if (flags.transcript) return explainTranscripts(flags.transcript, supposed, flags.json);
      const explanation = asHeard(explain({ ...subjectOf(flags), env: process.env, ...supposed }));
      if (flags.json) printJson(asJson(explanation));
      else print(asText(explanation));
      if (explanation.refusal) process.exitCode = EXIT.refused;
    });
}

/** A solo session has a person to ask, and makes no receipt. */
function asHeard(explanation: Explanation): Explanation {
  const { role, refusal } = explanation;
  if (role !== SOLO || !refusal) return explanation;
  return { ...explanation, refusal: { ...refusal, instead: asking(refusal.instead) } };
}

function subjectOf({ bash, write, event }: Flags): { call: ToolCall; caller: Caller; isEvent: boolean } {
  const caller = { cwd: process.cwd(), projectDir: process.cwd() };
  if (bash !== undefined) return { caller, call: supposedCall('shell', bash), isEvent: false };
  if (write !== undefined) return { caller, call: supposedCall('write', write), isEvent: false };
  if (event === undefined)
    throw new Problem(
      'there is nothing to explain',
      'Give --bash COMMAND, --write PATH, --event FILE or --transcript FILE.',
    );
  const { value } = parseJson(readEvent(event), event);
  const host = adapterOfEvent(value);
  const parsed = host.parse(value, 'before');
  if (parsed.kind !== 'before') throw new Problem(`${event} is no tool call`, 'Give a PreToolUse event.');
  return { call: parsed.call, caller: host.callerOf(value, process.env), isEvent: true };
}

function readEvent(file: string): string {
  try {
    return decodeText(readFileSync(file === '-' ? 0 : file));
  } catch (error) {
    throw new Problem(`${file} cannot be read: ${messageOf(error)}`, 'Give a file that holds one hook event.');
  }
}

function asJson({ role, zone, effects, refusal, warnings }: Explanation): object {
  const { rule = null, fact = null, instead = null } = refusal ?? {};
  const judged = effects.map(({ effect, rule: objection }) => ({ ...effect, rule: objection ?? null }));
  return {
    verdict: refusal ? 'deny' : 'allow',
    role: role ?? null,
    zone: zone ?? null,
    effects: judged,
    rule,
    fact,
    instead,
    warnings: warnings.map(formatWarning),
  };
}

function asText({ role, zone, effects, refusal, warnings }: Explanation): string {
  const who = role ? `Role: ${role}${zone ? `, zone ${zone.join(', ')}` : ''}` : 'The session is unmanaged.';
  const lines = effects.map(
    ({ effect, rule }) =>
      `  ${effect.kind.padEnd(10)} ${harmless(describe(effect))}${rule ? paint('red', `  refused by [${rule}]`) : ''}`,
  );
  const asksGithub = effects.some(({ effect }) => effect.kind === 'action' && effect.action === 'pr.merge');
  const verdict = refusal
    ? formatRefusal(refusal)
    : paint('green', 'ALLOWED') + (asksGithub ? ', if the hook then finds its checks green on GitHub' : '');
  return [harmless(who), 'Effects:', ...lines, ...warnings.map(formatWarning), verdict].join('\n');
}

function describe(effect: Effect): string {
  switch (effect.kind) {
    case 'read':
      if (effect.unseen) return `${effect.path} (no secret of it is shown)`;
      return effect.extent === 'tree' ? `${effect.path} and all under it` : effect.path;
    case 'write':
    case 'delete':
      return effect.extent === 'tree' ? `${effect.path} and all under it` : effect.path;
    case 'run':
      return effect.argv.join(' ');
    case 'tool':
      return effect.names[0] ?? '';
    case 'action':
      return `${effect.action}: ${effect.what}`;
    case 'spawn':
      return effect.agent;
    case 'opaque':
      return `${effect.what} (git tells afterwards what it changed)`;
    case 'unknowable':
      return `${effect.reason}: ${effect.what}`;
    case 'receipt':
      return effect.blocked ? 'blocked' : 'done';
    case 'background':
      return 'something goes on running after the call';
  }
}
