// A client's search tool, as the run of ripgrep that shows the same of a file.
import { singledOut } from '../../effects/narrowed';
import type { Doing } from '../../effects/tools/call';
import { shellQuote } from '../../support/text';
import { type Fields, stringAt } from '../payload';

/** `input` has the keys that are named after ripgrep's flags. */
export function searchDoing(paths: readonly string[], input: Fields): Doing {
  const globs = stringAt(input, 'glob')?.match(/(?:\{[^}]*\}|[^\s,])+/g) ?? [];
  const flags = [
    ...['-i', '-o'].filter((flag) => input[flag] === true),
    ...(['-A', '-B', '-C', 'context'].some((key) => Number(input[key]) > 0) ? ['-C1'] : []),
    ...(input.multiline === true ? ['-U'] : []),
    ...(/^(files_with_matches|count)$/.test(stringAt(input, 'output_mode') ?? '') ? ['-l'] : []),
    ...globs.map((glob) => `--glob=${glob}`),
  ];
  const words = ['rg', ...flags, '-e', stringAt(input, 'pattern') ?? '', '--'].map(shellQuote);
  const operands = paths.map((path) => path.replace(/^(~\/)?(.*)$/s, (_, home = '', rest) => home + shellQuote(rest)));
  const read = paths.flatMap((path) => [path, ...singledOut(path, globs)]);
  return { kind: 'read', paths: read, command: [...words, ...operands].join(' ') };
}
