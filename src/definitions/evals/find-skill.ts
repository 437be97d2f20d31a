import { resolve } from 'node:path';
import { targetStatsOf } from '../../support/disk';
import { nearest } from '../../support/nearest';
import { childOf, nameOf, parentOf, portable } from '../../support/paths';
import { Problem } from '../../support/problem';
import { listSome } from '../../support/text';
import { skillCandidates } from '../candidates';
import { discover, projectRoot } from '../discovery/discover';
import { readDefinition } from '../read';
import { namesOf } from '../rules/evals';
import { type Source, sourceOf } from '../source';

/** `typed` is a skill's folder or SKILL.md, or its name: in this project first, then as the client would find it. */
export function findSkill(typed: string, cwd: string, home: string): Source {
  const path = portable(resolve(cwd, typed));
  const file = nameOf(path) === 'SKILL.md' ? path : childOf(path, 'SKILL.md');
  if (targetStatsOf(file)?.isFile()) return skillAt(file);
  const name = typed.replace(/^\//, '');
  const skills = discover([], cwd).definitions.flatMap((definition) => {
    const read = definition.kind === 'skill' ? readDefinition(definition.path) : undefined;
    return read && 'text' in read ? sourceOf(definition, read.text) : [];
  });
  const [first, ...others] = skills.filter((skill) => namesOf(skill).includes(name));
  if (first && others.length === 0) return first;
  if (first) {
    const folders = [first, ...others].map((skill) => parentOf(skill.path));
    throw new Problem(`several skills are called ${name}: ${listSome(folders, 5)}`, 'Give the folder of one.');
  }
  const where = { projects: [projectRoot(cwd)], home, pluginRoots: skills.flatMap(({ plugin }) => plugin ?? []) };
  const installed = skillCandidates(name, where).find((one) => one.name === name && nameOf(one.file) === 'SKILL.md');
  if (installed) return skillAt(portable(installed.file));
  const meant = nearest(name, skills.flatMap(namesOf));
  const cure = "Give a skill's name, or the folder that holds its SKILL.md.";
  throw new Problem(`there is no skill ${typed}`, meant ? `Did you mean ${meant}? ${cure}` : cure);
}

function skillAt(path: string): Source {
  const read = readDefinition(path);
  if ('failure' in read) throw new Problem(`${path} cannot be read: ${read.failure}`, 'Make it readable.');
  const [definition = { kind: 'skill', path, files: [] }] = discover([path], parentOf(path)).definitions;
  return sourceOf(definition, read.text);
}
