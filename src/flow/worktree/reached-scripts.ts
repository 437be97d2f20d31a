// What a command leads to, as far as the project's own files tell.

import { fieldsOf, git } from '../../git/run';
import { normalizeGlob } from '../../policy/zone';
import { tryJson } from '../../state/stored';
import { realDisk } from '../../support/disk';

const NODE_MANAGER = /\b(npm|pnpm|yarn|bun)\b/;
const NOT_THE_PROJECTS = /(^|\/)(_*fixtures_*|examples?|tests?)\//;

/** The scripts of the project's package.json files that a command may lead to, by name. `also` are run in any case. */
export function scriptsReachedBy(root: string, command: string, also: readonly string[] = []): string[] {
  if (!NODE_MANAGER.test(command)) return [];
  const manifests = fieldsOf(git(root, ['ls-files', '-z', '--', ':(glob)**/package.json']));
  const scripts = manifests.flatMap((path) => {
    const text = NOT_THE_PROJECTS.test(path) ? '' : realDisk.text(`${root}/${path}`);
    return Object.entries((tryJson(text ?? '') as { scripts?: object } | null | undefined)?.scripts ?? {});
  });
  const namesIn = (text: string) =>
    (text.replace(/\bnpm ci\b/g, '').match(/[\w:.-]+/g) ?? []).flatMap((name) => [name, `pre${name}`, `post${name}`]);
  const names = new Set([...namesIn(command), ...also]);
  const reached: string[] = [];
  // A set is walked to its end even as it grows.
  for (const name of names) {
    for (const [, script] of scripts.filter(([one]) => one === name)) {
      reached.push(String(script));
      for (const next of namesIn(String(script))) names.add(next);
    }
  }
  return reached;
}

/** The command, its package scripts, and the shell scripts and the Makefile that those name, without comments. */
export function linesRunBy(root: string, command: string, also: readonly string[] = []): string[] {
  const scripts = [command, ...scriptsReachedBy(root, command, also)];
  const words = scripts.flatMap(wordsOf).map((word) => (word === 'make' ? 'Makefile' : word));
  const files = new Set(words.filter((word) => /(^|\/)[^./]+$|\.(ba)?sh$/.test(word)));
  const texts = [...files].map((file) => realDisk.text(`${root}/${file}`)?.replace(/(^|\s)#.*/g, '') ?? '');
  return [...scripts, ...texts].flatMap((text) => (text.includes('\0') ? [] : text.split('\n')));
}

/** Those that could be paths, as a zone would spell them. */
export function wordsOf(text: string): string[] {
  const words = (text.match(/[\p{L}\p{N}_./*@+-]+/gu) ?? []).map(normalizeGlob);
  return words.filter((word) => !word.startsWith('*') && !word.includes('..'));
}
