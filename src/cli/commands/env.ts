import type { Command } from 'commander';
import { real } from '../../support/disk';
import { readText } from '../../support/files';
import { Problem } from '../../support/problem';
import { isEnvFile, maskEnvFile } from '../../support/syntax/env-file';
import { harmlessLines } from '../../support/terminal';
import { print } from '../output';

export function registerEnv(program: Command): void {
  program
    .command('env')
    .description('show a file of settings with its secret values masked; open to every role')
    .argument('[file]', 'a file named like .env', '.env')
    .action((file: string) => {
      // Masking goes by the form of such files, and might leave a secret of any other in sight.
      if (!isEnvFile(real(file)))
        throw new Problem(`${file} is no file of settings`, 'Give one such as .env or .env.local.');
      const text = readText(real(file));
      if (text === undefined) throw new Problem(`${file} does not exist`, 'To see which there are, run: ls -a');
      print(harmlessLines(maskEnvFile(text, () => '***').trimEnd()));
    });
}
