import type { Command } from 'commander';
import { findGuide, guidePage } from '../../findings/guide-page';
import { GUIDE_NAMES } from '../../findings/guides';
import { print, printJson } from '../output';

export function registerGuide(program: Command): void {
  program
    .command('guide')
    .description('why a rule exists, with an example, and what to do when it fires')
    .argument('[name...]', "a guide's name or a rule's id (default: list the guides)")
    .option('--json', 'print the result as JSON')
    .action((words: string[], { json }: { json?: boolean }) => {
      if (words.length === 0) return list(json);
      const page = findGuide(words.join(' '));
      if (json) printJson(page);
      else print(page.text.trimEnd());
    });
}

function list(json = false): void {
  const guides = GUIDE_NAMES.map(guidePage).map(({ text: _, ...guide }) => guide);
  if (json) return printJson({ guides });
  const width = Math.max(...GUIDE_NAMES.map((name) => name.length));
  for (const { name, title } of guides) print(`${name.padEnd(width)}  ${title}`);
  print("\nRead one with mault guide NAME. A finding's rule id works as NAME too.");
}
