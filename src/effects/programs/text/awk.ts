import { parseOptions } from '../../options';
import { type Item, isMark, itemsOf } from '../code/tokens';
import { editInPlace, readAll } from '../operands';
import { type Call, isOnlyGaps, knownStart, type Program, type Programs, unknown } from '../program';
import { stepOfAwk } from './awk-lines';
import { printFirstFields } from './filters';
import { follow } from './following';

const AWK = 'F|field-separator= v|assign= f|file= e|source= i|include= l|load= E|exec= W=';
const ASSIGNMENT = /^([a-z_]\w*)=(.*)$/is;

const awk: Program = (call) => {
  const options = parseOptions(call.args, AWK, { stopAtOperand: true });
  const given = options.has('f', 'e', 'E');
  const words = options.operands.slice(given ? 0 : 1);
  const files = words.filter((word) => !ASSIGNMENT.test(word));
  const variables = new Map<string, string>();
  for (const [, name, value = ''] of [...options.values('v'), ...words].map((word) => ASSIGNMENT.exec(word) ?? [])) {
    if (name) variables.set(name, value);
  }
  if (files.length === 1) variables.set('FILENAME', files[0] ?? '');
  const fromFiles = options.values('f', 'E').map((path) => call.text(path) ?? unknown(path));
  const programs = given ? [...options.values('e'), ...fromFiles] : options.operands.slice(0, 1);
  const step = options.has('i') ? undefined : stepOfAwk(call, programs.join('\n'), options.value('F') ?? ' ');
  if (step && follow(call, files, step)) return;
  readAll(call, files);
  if (programs.some(isOnlyGaps)) call.opaque();
  scan(call, itemsOf(programs.join('\n'), 'awk'), variables);
  if (options.values('i').some((name) => name.startsWith('inplace')) || /@include\s*"inplace/.test(programs.join())) {
    for (const file of files) editInPlace(call, file, variables.get('INPLACE_SUFFIX'));
  }
  if (/^\{\s*print \$1;?\s*\}$/.test(programs.join())) printFirstFields(call, files, options.value('F') ?? ' ');
};

/** Strings and variables side by side are joined. */
function joined(items: readonly Item[], variables: ReadonlyMap<string, string>): string {
  const end = items.findIndex((item) => isMark(item, ';', '\n'));
  const texts = items.slice(0, end === -1 ? undefined : end).map((item) => {
    if (item.type === 'group') return joined(item.items, variables);
    return item.type === 'string' ? item.text : (variables.get(item.text) ?? unknown(item.text));
  });
  return texts.join('');
}

/** `>` and `|` only redirect in a print statement, outside brackets. */
function scan(call: Call, items: readonly Item[], variables: Map<string, string>): void {
  const run = (command: string) => {
    call.opaque();
    if (knownStart(command) !== '') call.shell(command);
  };
  let statement = '';
  for (const [at, item] of items.entries()) {
    const [previous, next] = [items[at - 1], items[at + 1]];
    const following = () => joined(items.slice(at + 1, at + 20), variables);
    if (item.type === 'group') scan(call, item.items, variables);
    else if (item.type === 'name' && /^(?:printf?|getline)$/.test(item.text)) statement = item.text;
    else if (item.type === 'name' && item.text === 'system' && next) run(joined([next], variables));
    else if (isMark(item, ';', '\n')) statement = '';
    else if (isMark(item, '=') && previous?.type === 'name') variables.set(previous.text, following());
    else if (isMark(item, '<') && statement === 'getline') call.read(joined(next ? [next] : [], variables));
    else if (isMark(item, '>', '>>') && statement.startsWith('print')) call.write(following());
    else if (isMark(item, '|') && statement.startsWith('print')) runPiped(call, following(), run);
    else if (isMark(item, '|') && previous) run(joined([previous], variables));
  }
}

function runPiped(call: Call, command: string, run: (command: string) => void): void {
  if (knownStart(command) === '') run(command);
  else call.shell(command, { stdin: { text: unknown('the output of awk') } });
}

export const AWK_PROGRAMS: Programs = { 'awk gawk mawk nawk': awk };
