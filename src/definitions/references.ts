// What still calls a skill by a name that it no longer has.
import { existsSync } from 'node:fs';
import { childOf } from '../support/paths';
import { escapeRegExp } from '../support/text';
import { isWorktree } from './discovery/discover';
import { walk } from './discovery/walk';
import { readSmallText } from './read';

interface Reference {
  path: string;
  line: number;
}

/** Git ignores it, yet its permissions name skills. */
const LOCAL_SETTINGS = '.claude/settings.local.json';

/** The lines under `root` that refer to each of `names`. A line that only gives a skill its name is none. */
export function referencesTo(names: readonly string[], root: string): Map<string, Reference[]> {
  const wanted = [...new Set(names)].map((name) => ({ name, pattern: patternFor(name), found: [] as Reference[] }));
  const settings = [childOf(root, LOCAL_SETTINGS)].filter((path) => existsSync(path));
  for (const path of new Set([...walk(root, isWorktree).files, ...settings])) {
    const text = readSmallText(path)?.text ?? '';
    for (const { pattern, found } of wanted.filter(({ name }) => text.includes(name))) {
      for (const [at, line] of text.split('\n').entries()) {
        if (pattern.test(line) && !/^name\s*:/.test(line)) found.push({ path, line: at + 1 });
      }
    }
  }
  return new Map(wanted.map(({ name, found }) => [name, found]));
}

/** Part of a path is no reference. A name that is one plain word counts only where it is used as a name. */
function patternFor(name: string): RegExp {
  const word = `(?<![\\p{L}\\p{N}_-]|[\\w.]/)${escapeRegExp(name)}(?![\\p{L}\\p{N}_/-]|\\.\\w)`;
  if (/[-_:]/.test(name)) return new RegExp(word, 'u');
  const before = '[/:`"\']|Skill\\(|\\bskills?"?:.{0,200}|\\bskill |^\\s*- (?=\\S+\\s*$)';
  return new RegExp(`(?:${before})${word}|${word}\\W{0,3}skill\\b`, 'u');
}
