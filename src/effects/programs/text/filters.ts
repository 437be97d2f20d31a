import { type Options, parseOptions } from '../../options';
import { linesOf, printLines, readAll, writeAll } from '../operands';
import { type Call, isKnown, type Program, type Programs } from '../program';
import { edited, follow, inputOf } from './following';

// A filter that only drops or reorders lines is taken to pass them all on, so `find src | sort | xargs` keeps to src.

function passOn(call: Call, files: readonly string[], arrange: (lines: string[]) => string[] = (lines) => lines): void {
  if (follow(call, files, (line) => [line])) return;
  readAll(call, files);
  const input = inputOf(call, files);
  if (isKnown(input)) printLines(call, arrange(input.replace(/\n$/, '').split('\n')));
  else call.print(input);
}

function lineCount(call: Call, options: Options): string {
  return options.value('n') ?? call.args.find((word) => /^-\d+$/.test(word))?.slice(1) ?? '10';
}

const headOrTail: Program = (call) => {
  const options = parseOptions(call.args, 'n|lines= c|bytes= s|sleep-interval= pid=');
  if (options.has('c')) {
    readAll(call, options.operands);
    return;
  }
  const count = lineCount(call, options);
  passOn(call, options.operands, (lines) => {
    if (!/^[-+]?\d+$/.test(count)) return lines;
    if (call.name.endsWith('head')) return lines.slice(0, Number(count));
    return lines.slice(count.startsWith('+') ? Math.max(Number(count) - 1, 0) : -Math.abs(Number(count)));
  });
};

const sort: Program = (call) => {
  const spec =
    'o|output= k|key= t|field-separator= S|buffer-size= T|temporary-directory= compress-program= parallel= r|reverse u|unique';
  const options = parseOptions(call.args, spec);
  if (options.has('o')) readAll(call, options.operands.length > 0 ? options.operands : ['/dev/stdin']);
  passOn(call, options.operands, (lines) => {
    const sorted = (options.has('u') ? [...new Set(lines)] : lines).sort();
    return options.has('r') ? sorted.reverse() : sorted;
  });
  writeAll(call, options.values('o'));
  if (options.has('compress-program')) call.opaque();
};

const uniq: Program = (call) => {
  const options = parseOptions(call.args, 'c|count f|skip-fields= s|skip-chars= w|check-chars=');
  const input = options.operands.slice(0, 1);
  if (options.has('c')) readAll(call, input);
  else passOn(call, input);
  writeAll(call, options.operands.slice(1));
};

const shuf: Program = (call) => {
  const options = parseOptions(call.args, 'o|output= n|head-count= i|input-range= e|echo random-source=');
  if (options.has('e')) printLines(call, options.operands);
  else if (!options.has('i')) passOn(call, options.operands);
  writeAll(call, options.values('o'));
};

/** Prints the first field of each line, as in `grep -rn x src | cut -d: -f1`. */
export function printFirstFields(call: Call, files: readonly string[], separator: string): void {
  printLines(
    call,
    linesOf(inputOf(call, files)).map((line) => line.split(separator)[0] ?? ''),
  );
}

const cut: Program = (call) => {
  const options = parseOptions(call.args, 'd|delimiter= f|fields= b|bytes= c|characters= output-delimiter= complement');
  const separator = options.value('d') ?? '\t';
  const [, from, dash, to] = (!options.has('complement') && /^(\d+)(-?)(\d*)$/.exec(options.value('f') ?? '')) || [];
  const fields = (line: string) => {
    const parts = line.split(separator);
    const end = dash ? Number(to) || undefined : Number(from);
    return parts.length === 1 ? parts : [parts.slice(Number(from) - 1, end).join(separator)];
  };
  if (follow(call, options.operands, (line) => (from ? edited(call, line, fields) : undefined))) return;
  readAll(call, options.operands);
  if (options.value('f') === '1' && !options.has('complement')) printFirstFields(call, options.operands, separator);
};

/** Only what changes how lines are parted is followed. */
const tr: Program = (call) => {
  const [from, to = ''] = call.args;
  const input = inputOf(call, []);
  const separator = { '\\n': '\n', '\\0': '\0', '\\000': '\0', ' ': ' ', ',': ',', '\\r': '\r' };
  const [old, fresh] = [from, to].map((set) => Object.entries(separator).find(([typed]) => typed === set)?.[1]);
  if (from === '-d' && fresh) call.print(input.replaceAll(fresh, ''));
  else if (old && fresh) call.print(input.replaceAll(old, fresh));
  // Taking quotes or blanks away leaves the names where they are.
  else
    follow(call, [], (line) =>
      from === '-d' && /^(?:['" ]|\\[rn]|\[:space:\])+$/.test(to) ? [line.replace(/['"]/g, '')] : undefined,
    );
};

/** tee, and sponge, which prints nothing when it is given a file. */
const tee: Program = (call) => {
  const options = parseOptions(call.args, 'a|append');
  const input = inputOf(call, []);
  for (const path of options.operands) {
    const start = options.has('a') && call.kind(path) ? inputOf(call, [path]) : '';
    call.write(path, { leaves: { text: start + input }, keeps: options.has('a') });
  }
  call.print(input);
};

export const FILTERS: Programs = {
  'head tail ghead gtail': headOrTail,
  'sort gsort': sort,
  'tee gtee sponge': tee,
  tac: (call) => passOn(call, parseOptions(call.args, 's|separator=').operands, (lines) => lines.reverse()),
  uniq,
  shuf,
  cut,
  tr,
};
