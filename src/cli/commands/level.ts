import { writeFileSync } from 'node:fs';
import { Argument, type Command } from 'commander';
import { activeDetectors } from '../../checks/rulebook/levels';
import { loadRulebook } from '../../checks/rulebook/load';
import { LEVELS, type Level } from '../../checks/rulebook/model';
import { withLevel } from '../../checks/rulebook/set-level';
import { RULEBOOK_FILE } from '../../state/places';
import { readBytes } from '../../support/files';
import { Problem } from '../../support/problem';
import { demand } from '../caller';
import { checkoutHere } from '../checkout';
import { print, printJson } from '../output';

export function registerLevel(program: Command): void {
  program
    .command('level')
    .description(`set the detection level in ${RULEBOOK_FILE}; with no argument, show it`)
    .addArgument(new Argument('[level]').choices(LEVELS))
    .option('--json', 'print the level, and the detectors that each level would run')
    .action((wanted: Level | undefined, { json }: { json?: boolean }) => {
      const { root } = checkoutHere();
      if (wanted) setLevel(root, wanted);
      const rulebook = loadRulebook(root);
      const levels = LEVELS.map((name) => ({ name, detectors: activeDetectors({ ...rulebook, level: name }) }));
      if (json) printJson({ level: rulebook.level, levels });
      else print(`The level is ${rulebook.level}. It runs ${activeDetectors(rulebook).join(', ') || 'nothing'}.`);
    });
}

function setLevel(root: string, level: Level): void {
  demand('guard.manage');
  const path = `${root}/${RULEBOOK_FILE}`;
  const bytes = readBytes(path);
  // A new rulebook would also switch the gates on.
  if (!bytes) throw new Problem(`there is no ${RULEBOOK_FILE}`, 'Run mault init, which writes one.');
  // In place, since it may be a link to a rulebook that several projects share.
  writeFileSync(path, withLevel(bytes, level));
}
