// The tools that an agent's or a skill's own file declares, when the policy makes them binding.
import type { Effect, RunEffect } from '../effects/effect';
import type { ToolCall } from '../effects/tools/call';
import { nameOf } from '../support/paths';
import { fitsWildcard } from '../support/syntax/wildcard';
import { listSome, shorten } from '../support/text';
import { matchesCommand } from './command-match';
import { type Context, display } from './context';
import { locationOf } from './location';
import { isListed } from './path-list';
import { namesTool } from './policy-rules';
import type { Refusal } from './refusal';

export interface Declaration {
  /** "the agent reviewer", "the skill release" */
  owner: string;
  /** Undefined when it sets no limit. */
  allowed?: string[];
  disallowed: string[];
}

const WRITE_TOOLS = ['Write', 'Edit', 'MultiEdit', 'NotebookEdit'];
/** The client's own plumbing, which no definition lists. */
const PLUMBING = ['ToolSearch', 'StructuredOutput', 'SubagentHandback'];
/** They only pass on to a command that is itself looked at, or change nothing. */
const TRANSPARENT = new Set('timeout time nice nohup stdbuf env command xargs sh bash eval'.split(' '));

/** The part in brackets of each entry that names the tool; empty for one without brackets. */
function limitsFor(names: readonly string[], entries: readonly string[]): string[] {
  return entries.flatMap((entry) => {
    const [, tool = entry, limit = ''] = /^([^(]+)\((.*)\)$/s.exec(entry) ?? [];
    return names.some((name) => namesTool([tool.trim()], name)) ? limit.trim().replace(/^\*$/, '') : [];
  });
}

export function hasWriteTool({ allowed, disallowed }: Pick<Declaration, 'allowed' | 'disallowed'>): boolean {
  const isOpen = (tool: string) =>
    (!allowed || limitsFor([tool], allowed).length > 0) && !limitsFor([tool], disallowed).includes('');
  // Taking away Write and Edit is how a definition says "read-only"; few think of the notebook tool.
  return (allowed ? WRITE_TOOLS : ['Write', 'Edit']).some(isOpen);
}

export function judgeDeclared(
  call: ToolCall,
  effects: readonly Effect[],
  declaration: Declaration,
  context: Context,
): Refusal | undefined {
  if (PLUMBING.includes(call.tool)) return undefined;
  const deed = undeclaredDeed(call, effects, declaration, context);
  if (deed === undefined) return undefined;
  const { owner, allowed, disallowed } = declaration;
  const instead = allowed
    ? `keep to ${listSome(allowed, 20) || 'answering in words'}; if that is not enough, say so and end your turn.`
    : `work without ${listSome(disallowed, 20)}; if that cannot be done, say so and end your turn.`;
  return { rule: 'declared-tools', fact: `${owner} does not declare that it may ${deed}.`, instead };
}

function undeclaredDeed(
  call: ToolCall,
  effects: readonly Effect[],
  declaration: Declaration,
  context: Context,
): string | undefined {
  const names = [call.tool, ...(call.aliases ?? [])];
  // What Bash may not run, no other tool that runs commands may.
  const denied = limitsFor(call.kind === 'shell' ? [...names, 'Bash'] : names, declaration.disallowed);
  const granted = declaration.allowed ? limitsFor(names, declaration.allowed) : [''];
  const runs = effects.filter((effect) => effect.kind === 'run');
  // Stop asks for a receipt, so no declaration may stand in the way of one.
  if (effects.some(({ kind }) => kind === 'receipt') && runs.length === 1 && !redirectIn(effects, context))
    return undefined;
  if (granted.length === 0 || denied.includes('')) return `use ${call.tool}`;
  if (call.kind !== 'shell') {
    const fits = (limit: string) => fitsLimit(limit, call, effects, context);
    return denied.some(fits) || !(granted.includes('') || granted.some(fits)) ? `use ${call.tool} for this` : undefined;
  }
  const refused =
    runs.find((run) => denied.some((limit) => fitsCommand(limit, run) || isRespelled(limit, run))) ??
    (granted.includes('') ? undefined : firstUngranted(runs, granted));
  if (refused) return `run ${shorten(refused.argv.slice(0, 2).join(' '), 40)}`;
  if (granted.includes('') && denied.length === 0) return undefined;
  if (effects.some(({ kind }) => kind === 'unknowable')) return 'run a command that cannot be known beforehand';
  return granted.includes('') || hasWriteTool(declaration) ? undefined : redirectIn(effects, context);
}

function firstUngranted(runs: readonly RunEffect[], granted: readonly string[]): RunEffect | undefined {
  const isGranted = (run: RunEffect) => granted.some((limit) => fitsCommand(limit, run));
  // Granting `npx prettier *` grants the prettier that npx starts.
  const isNamedByWrapper = ({ argv: [program] }: RunEffect, at: number) => {
    const wrapper = runs[at - 1];
    return (
      wrapper?.wrapper &&
      granted.some((limit) => fitsCommand(limit, wrapper) && wrapper.argv.some((word) => nameOf(word) === program))
    );
  };
  return runs.find((run, at) => {
    const [program = ''] = run.argv;
    return !(
      program === 'cd' ||
      (run.wrapper && TRANSPARENT.has(program)) ||
      isGranted(run) ||
      isNamedByWrapper(run, at)
    );
  });
}

/** `git diff *` and the older `git diff:*` fit `git diff` with any arguments or none. */
function fitsCommand(limit: string, { argv }: RunEffect): boolean {
  const pattern = limit.replace(/:\*$/, ' *').replace(/^\S+/, nameOf).replace(/["']/g, '');
  const command = argv.join(' ');
  const isScriptPrefix = limit.endsWith(':*') && command.startsWith(`${pattern.slice(0, -2)}:`);
  return fitsWildcard(pattern, command) || fitsWildcard(pattern, `${command} `) || isScriptPrefix;
}

/** What `git push *` takes away stays away as `git -C . push`. */
function isRespelled(limit: string, { argv }: RunEffect): boolean {
  return /[: ]\*$/.test(limit) && matchesCommand(limit.slice(0, -2), argv);
}

function redirectIn(effects: readonly Effect[], context: Context): string | undefined {
  const written = effects.find(
    (effect) => effect.kind === 'write' && effect.redirect && locationOf(effect.path, context).kind !== 'scratch',
  );
  return written?.kind === 'write' ? `write ${display(written.path, context)}` : undefined;
}

function fitsLimit(limit: string, call: ToolCall, effects: readonly Effect[], context: Context): boolean {
  const choices = limit.split(',').map((choice) => choice.trim());
  if (call.kind === 'spawn') return call.agents.every((agent) => choices.some((choice) => fitsWildcard(choice, agent)));
  if (call.kind === 'skill') return fitsWildcard(limit.replace(/[: ]\*$/, ''), call.skill);
  if (call.kind === 'inert')
    return fitsWildcard(
      limit.replace(/^domain:/, ''),
      /^\w+:\/\/(?:[^/@]*@)?([^/:?#]+)/.exec(call.url ?? '')?.[1] ?? '',
    );
  // In the client's notation one slash is the project's root, two are the machine's, and a bare name is anywhere.
  const glob = limit.includes('/') ? limit.replace(/^\//, '') : `**/${limit}`;
  const paths = effects.flatMap((effect) => ('path' in effect ? effect.path : []));
  return paths.length > 0 && paths.every((path) => isListed([glob], path, context));
}
