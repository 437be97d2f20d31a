import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { discover } from '../../src/definitions/discovery/discover';
import { lint } from '../../src/definitions/lint';
import { ruleFilter } from '../../src/definitions/switches';
import { put, scratchFolder } from '../support/scratch';

export const SKILL = '.claude/skills/pdf/SKILL.md';
export const AGENT = '.claude/agents/scout.md';
export const PLUGIN = '.claude-plugin/plugin.json';
export const MARKET = '.claude-plugin/marketplace.json';
// Joined at run time, so that no scanner takes this file for a leak.
export const TOKEN = `ghp_${'q7Lm2Vx9Tb4Kd8Rw1Zc6Hn3Js5Pf0Gy7Ue2A'}`;

const AGENT_BODY = `Look through the files that the task names, one at a time, and note each call of the old API.
Leave generated code out.

## Output format

One line for each call, with its file and line.`;

function definition(defaults, fields, body) {
  const entries = Object.entries({ ...defaults, ...fields }).filter(([, value]) => value !== undefined);
  return `---\n${entries.map(([key, value]) => `${key}: ${value}`).join('\n')}\n---\n${body}\n`;
}

/** The name is on line 2 and the description on line 3; with no further fields, the body starts on line 5. */
export function skill(fields = {}, body = 'Open the file, then extract its text.') {
  return definition({ name: 'pdf', description: 'Extracts text. Use when the user has a PDF.' }, fields, body);
}

export function agent(fields = {}, body = AGENT_BODY) {
  return definition({ name: 'scout', description: 'Finds calls of the old API.' }, fields, body);
}

export function json(value) {
  return JSON.stringify(value, null, 2);
}

/** Lints `files` in this process, with every rule on unless `all` is false. Names ending in * are made executable. */
export function findingsOn(files, { portable = false, all = true } = {}) {
  const root = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    put(root, { [name.replace(/\*$/, '')]: content });
    if (name.endsWith('*')) chmodSync(join(root, name.slice(0, -1)), 0o755);
  }
  return lint(discover([], root), { portable, reports: ruleFilter({ all }, root) }, root).findings;
}

/** "rule:line" for each finding. */
export function rulesOn(files, options = {}) {
  return findingsOn(files, options)
    .map(({ rule, line }) => `${rule}:${line}`)
    .join(' ');
}

/** A skill with `files` in its folder. */
export function skillWith(files, text = skill()) {
  const inside = Object.entries(files).map(([name, content]) => [SKILL.replace('SKILL.md', name), content]);
  return { [SKILL]: text, ...Object.fromEntries(inside) };
}
