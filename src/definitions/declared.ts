import { readText } from '../support/files';
import { messageOf, Problem } from '../support/problem';
import { agentCandidates, type Candidate, skillCandidates, type Where } from './candidates';
import { type Fields, opensFrontmatter, readFrontmatter } from './frontmatter';
import { splitTools } from './tool-list';

interface DeclaredTools {
  file: string;
  /** Undefined when the definition sets no limit; empty when it allows no tool at all. */
  allowed?: string[];
  disallowed: string[];
}

type Reading = { file: string; name: unknown } & ({ fields: Fields } | { problem: Problem });

/**
 * The tools that the agent or skill called `name` declares; undefined when no file defines it.
 * Throws a Problem when its file cannot be understood. A broken file of another name does no harm.
 */
export function declaredTools(kind: 'agent' | 'skill', name: string, where: Where): DeclaredTools | undefined {
  const reading = kind === 'agent' ? findAgent(name, where) : findSkill(name.replace(/^\//, ''), where);
  if (!reading) return undefined;
  if ('problem' in reading) throw reading.problem;
  const { file, fields } = reading;
  const listed = kind === 'agent' ? fields.tools : fields['allowed-tools'] || undefined;
  const allowed = splitTools(listed);
  const disallowed = splitTools(fields.disallowedTools).concat(splitTools(fields['disallowed-tools']));
  return listed === undefined || allowed.includes('*') ? { file, disallowed } : { file, allowed, disallowed };
}

function findAgent(name: string, where: Where): Reading | undefined {
  let broken: Reading | undefined;
  for (const candidate of agentCandidates(name, where)) {
    const reading = read(candidate);
    const isBroken = 'problem' in reading;
    // Only in a plugin does an agent without a name go by that of its file.
    const fallback = candidate.prefix || isBroken ? candidate.name : undefined;
    if ((ownName(candidate, reading) ?? fallback) !== name) continue;
    if (!isBroken && (candidate.prefix || reading.fields.description)) return reading;
    // The client passes over such a file, so a sound one further on is the one that runs.
    broken ??= reading;
  }
  return broken;
}

function findSkill(name: string, where: Where): Reading | undefined {
  const candidates = skillCandidates(name, where);
  const placed = candidates.find((candidate) => candidate.name === name);
  if (placed) return read(placed);
  for (const candidate of candidates.filter(({ prefix }) => prefix !== undefined && name.startsWith(prefix))) {
    const reading = read(candidate);
    if (ownName(candidate, reading) === name) return reading;
  }
  return undefined;
}

function ownName({ prefix }: Candidate, { name }: Reading): string | undefined {
  return typeof name === 'string' ? prefix + name : undefined;
}

function read({ file }: Candidate): Reading {
  let text: string;
  try {
    text = readText(file) ?? '';
  } catch (error) {
    return { file, name: undefined, problem: new Problem(messageOf(error), `Make ${file} readable.`) };
  }
  const lines = text.split('\n');
  if (!opensFrontmatter(lines)) return { file, name: undefined, fields: {} };
  const byLine = readFrontmatter(lines);
  // The client ends the frontmatter at the first three dashes, wherever in a line they stand.
  const { fields } = byLine.fields ? byLine : readFrontmatter(['---', ...cutAtDashes(lines), '---']);
  if (fields) return { file, name: fields.name, fields };
  const { line, reason } = byLine.flaws.at(-1) ?? { line: 1, reason: 'it is never closed' };
  const problem = Problem.at(file, line, `the frontmatter cannot be read: ${reason}`, `Run mault lint on ${file}.`);
  return { file, name: /^name:[ \t]*["']?([^\s"']+)/m.exec(text)?.[1], problem };
}

function cutAtDashes(lines: readonly string[]): string[] {
  return (lines.slice(1).join('\n').split('---', 1)[0] ?? '').split('\n');
}
