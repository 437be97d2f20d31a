import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parsePolicy } from '../../src/policy/parse';
import { ROOT, read } from './scratch';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** The fenced examples of one language on a page of the manual, or under one of its headings. */
export function blocks(page, language, heading = undefined) {
  const whole = read(ROOT, page);
  const text = heading ? whole.split(/^## /m).find((section) => section.startsWith(`${heading}\n`)) : whole;
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, 'gm'))].map(([, block]) => block);
}

/** Without what differs from run to run: commits, sessions, times, ports and sums. */
export const steady = (text) =>
  text.replace(/\b[0-9a-f]{7,}\b|\d\d:\d\d:\d\d|(?<=localhost:)\d+|(?<=\$)\d+\.\d+/g, '#').replace(/ +$/gm, '');

/** The commands of a `console` example, each with a pattern for its `steady` output. `...` stands for any lines. */
export function typedIn(example) {
  const patternOf = (line) => (line === '...' ? '(?:.*\\n)*' : `${line.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')}\\n`);
  return [...example.matchAll(/^\$ (.+)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({
    command,
    shown: new RegExp(`^${steady(shown).split('\n').slice(0, -1).map(patternOf).join('')}$`),
  }));
}

const SHIPPED = ['roles', 'safety'].map((name) => ({ file: name, text: read(ROOT, `policies/${name}.yaml`) }));

export const policyOf = (text) => parsePolicy([...SHIPPED, { file: 'example', text }]);
