import { parseOptions } from '../../options';
import { formatted } from '../../programs/text/printing';
import { assign, lookUp, type State } from '../state';
import { finished, printing } from '../subshell';
import { isKnown, unknown } from '../unknown';
import { splitAt } from '../words/pieces';
import type { Builtin, Builtins } from './builtin';

interface Line {
  text: string;
  state: State;
  status: State['status'];
}

/** A last line with a gap in it stands for any number of lines, so it is never used up. */
function nextLine(state: State, delimiter: string): Line {
  const input = state.stdin?.text ?? unknown('the input');
  const cut = delimiter === '' ? input.search(/[\n\0]/) : input.indexOf(delimiter);
  const [text, rest] = cut === -1 ? [input, ''] : [input.slice(0, cut), input.slice(cut + 1)];
  if (!isKnown(text) && rest === '') return { text, state, status: 'either' };
  const atEnd = text === '' ? 'failed' : 'either';
  return { text, state: { ...state, stdin: { text: rest } }, status: cut === -1 ? atEnd : 'ok' };
}

const read: Builtin = (args, start, { walker }) => {
  const options = parseOptions(args, 'a= d= i= n= N= p= t= u=');
  const fromStdin = !options.has('u', 'n', 'N');
  const delimiter = options.value('d') ?? '\n';
  const whole = delimiter === '' && !start.stdin?.text.includes('\0') && isKnown(start.stdin?.text ?? '');
  const line = nextLine(fromStdin ? start : { ...start, stdin: undefined }, whole ? '\0' : delimiter);
  const separators = lookUp(walker.world, start, 'IFS')?.values[0] ?? ' \t\n';
  const fields = splitAt(line.text, separators).filter((field) => field !== '' || !/\s/.test(separators));
  let state = fromStdin ? line.state : start;
  const array = options.value('a');
  if (array) state = assign(walker.world, state, array, { values: fields });
  const names = options.operands.length > 0 || array ? options.operands : ['REPLY'];
  for (const [index, name] of names.entries()) {
    const taken = index === names.length - 1 ? fields.slice(index) : fields.slice(index, index + 1);
    const missing = taken.length === 0 && !isKnown(line.text);
    const value = missing ? unknown(`$${name}`) : taken.join(separators.charAt(0));
    state = assign(walker.world, state, name, { values: [value] });
  }
  return [finished(state, line.status)];
};

const mapfile: Builtin = (args, state, { walker }) => {
  const options = parseOptions(args, 'd= n= O= s= u= C= c=');
  const input = (options.has('u') ? undefined : state.stdin?.text) ?? unknown('the input');
  const values = input.split(/[\n\0]/).filter((line) => line !== '');
  return [finished(assign(walker.world, state, options.operands[0] ?? 'MAPFILE', { values }), 'ok')];
};

const printf: Builtin = (args, state, { walker }) => {
  const options = parseOptions(args, 'v=', { stopAtOperand: true });
  const name = options.value('v');
  const text = formatted(name === undefined && options.dashesAt === undefined ? args : options.operands);
  walker.countText(text.length);
  return [
    name ? finished(assign(walker.world, state, name, { values: [text] }), 'ok') : printing(walker, state, 'ok', text),
  ];
};

export const INPUT_BUILTINS: Builtins = { read, mapfile, readarray: mapfile, printf };
