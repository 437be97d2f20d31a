// What a person types after one of our slash commands.
import type { Budget } from '../policy/task';
import { Problem } from '../support/problem';

export interface Words {
  paths: string[];
  packages: string[];
  budget?: Budget;
  switches: Set<string>;
}

/** `flags` are those that the command has. No shell reads the text, so a backslash is just a character. */
export function readWords(text: string, flags: readonly string[], usage: string): Words {
  const queue = [...text.matchAll(/@?["“]([^"”]*)["”]|@?'([^']*)'(?!\S)|\S+/g)].flatMap(([word, double, single]) => {
    // Some keyboards turn two hyphens into a dash.
    const plain = word.replace(/^[–—]/, '--');
    return double ?? single ?? (plain.startsWith('--') ? plain.split(/=(.*)/s, 2) : plain);
  });
  const words: Words = { paths: [], packages: [], switches: new Set() };
  let list = words.paths;
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const flag = /^--?(.*)/
      .exec(word)?.[1]
      ?.replace(/^packages$/, 'package')
      .replace(/^lines$/, 'loc');
    if (flag === undefined) {
      list.push(word);
      continue;
    }
    if (!flags.includes(flag)) throw new Problem(`there is no option ${word}`, usage);
    list = flag === 'package' ? words.packages : words.paths;
    if (flag === 'files' || flag === 'loc')
      words.budget = { ...words.budget, [flag]: countOf(word, queue.shift(), usage) };
    else words.switches.add(flag);
  }
  return words;
}

function countOf(flag: string, typed = '', usage: string): number {
  if (/^\d{1,15}$/.test(typed)) return Number(typed);
  throw new Problem(`${flag} needs a whole number`, usage);
}
