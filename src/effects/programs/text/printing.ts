import { LIMITS, tooLarge } from '../../../support/limits';
import { childOf } from '../../../support/paths';
import { shellQuote } from '../../../support/text';
import { parseOptions } from '../../options';
import { baseName, printLines, withoutFinalSlash } from '../operands';
import { type Call, isKnown, type Program, type Programs, somewhereUnder, unknown } from '../program';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '\\': '\\', '"': '"', "'": "'" };
const CONVERSION = /%[-+ #0]*\d*(?:\.\d+)?[a-zA-Z%]/g;
const LONGEST_SEQUENCE = 1000;

export function unescaped(text: string): string {
  return text.replace(/\\(?:x([\da-fA-F]{1,2})|(0[0-7]{0,3}|[1-7][0-7]{0,2})|(.))/g, (all, hex, octal, letter) => {
    if (letter) return ESCAPES[letter] ?? all;
    return String.fromCharCode(Number.parseInt(hex ?? octal, hex ? 16 : 8) & 255);
  });
}

/** What printf prints for these arguments, the format first. */
export function formatted([format = '', ...values]: readonly string[]): string {
  const template = unescaped(format);
  let text = '';
  let used = 0;
  do {
    text += template.replace(CONVERSION, (spec) => (spec === '%%' ? '%' : converted(spec, values[used++] ?? '')));
    if (text.length > LIMITS.commandLength) throw tooLarge('The output of printf', LIMITS.commandLength);
  } while (used > 0 && used < values.length);
  return text;
}

function converted(spec: string, value: string): string {
  if (spec.endsWith('b')) return unescaped(value);
  if (spec.endsWith('q')) return shellQuote(value);
  const [, flags = '', width = '0', precision] = /^%([-+ #0]*)(\d*)(?:\.(\d+))?/.exec(spec) ?? [];
  const cut = precision && spec.endsWith('s') ? value.slice(0, Number(precision)) : value;
  const length = Math.min(Number(width), 200);
  return flags.includes('-') ? cut.padEnd(length) : cut.padStart(length, flags.includes('0') ? '0' : ' ');
}

const echo: Program = (call) => {
  const count = call.args.findIndex((word) => !/^-[neE]+$/.test(word));
  const flags = call.args.slice(0, count === -1 ? undefined : count).join('');
  const text = count === -1 ? '' : call.args.slice(count).join(' ');
  call.print((flags.includes('e') ? unescaped(text) : text) + (flags.includes('n') ? '' : '\n'));
  call.succeeds();
};

export function folderOf(path: string): string {
  const trimmed = withoutFinalSlash(path);
  const cut = trimmed.lastIndexOf('/');
  // A gap may hold slashes, so the folder is known no better than the path.
  if (!isKnown(trimmed.slice(cut + 1))) return cut === -1 ? trimmed : somewhereUnder(trimmed.slice(0, cut));
  return cut === -1 ? '.' : trimmed.slice(0, cut) || '/';
}

const basename: Program = (call) => {
  const options = parseOptions(call.args, 'a|multiple s|suffix=');
  const many = options.has('a', 's');
  const suffix = (many ? options.value('s') : options.operands[1]) ?? '';
  const names = options.operands.slice(0, many ? undefined : 1).map(baseName);
  const stem = (name: string) =>
    name !== suffix && name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : name;
  printLines(call, names.map(stem));
};

function fullPath(call: Call, path: string): string {
  return call.resolve(path) ?? path;
}

const realpath: Program = (call) => {
  const options = parseOptions(call.args, 'relative-to= relative-base=');
  if (options.has('relative-to', 'relative-base')) return;
  printLines(
    call,
    options.operands.map((path) => fullPath(call, path)),
  );
};

const readlink: Program = (call) => {
  const options = parseOptions(call.args, 'f|canonicalize e|canonicalize-existing m|canonicalize-missing');
  const target = (path: string) => call.world.disk.linkTarget(call.resolve(path, true) ?? '') ?? unknown(path);
  printLines(
    call,
    options.operands.map((path) => (options.has('f', 'e', 'm') ? fullPath(call, path) : target(path))),
  );
};

const seq: Program = (call) => {
  const numbers = call.args.map(Number);
  const [first = 1, stride = 1] = numbers.slice(0, -1);
  const count = Math.floor(((numbers.at(-1) ?? 0) - first) / stride) + 1;
  // The digits do not matter to where a path leads, so one stand-in does for a long or unknown run of them.
  if (!(count <= LONGEST_SEQUENCE)) call.print('N\n');
  else
    printLines(
      call,
      Array.from({ length: Math.max(count, 0) }, (_, index) => String(first + index * stride)),
    );
};

/** The format stands in for the date: it has the same slashes and spaces. */
const date: Program = (call) => {
  call.print(`${call.args.find((word) => word.startsWith('+'))?.slice(1) ?? 'DATE'}\n`);
};

const which: Program = (call) => {
  const { operands } = parseOptions(call.args, '');
  printLines(
    call,
    operands.map((name) => (name.includes('/') ? name : childOf('/usr/bin', name))),
  );
};

const ls: Program = (call) => {
  const options = parseOptions(call.args, 'd|directory I|ignore= hide= w|width= T|tabsize= l g o n s i R|recursive');
  if (options.operands.every((path) => call.kind(path))) call.succeeds();
  if (options.has('l', 'g', 'o', 'n', 's', 'i')) return;
  const listed = (path: string) => (options.has('d') || call.kind(path) !== 'folder' ? path : somewhereUnder('.'));
  printLines(call, (options.operands.length > 0 ? options.operands : ['.']).map(listed));
};

const printenv: Program = (call) => {
  if (call.args.length === 0) call.print(call.environment());
  else
    printLines(
      call,
      call.args.map((name) => call.env(name) ?? unknown(`$${name}`)),
    );
};

export const PRINTERS: Programs = {
  echo,
  print: (call) =>
    call.print(
      `${parseOptions(call.args, 'u= f= C=').operands.join(call.args.some((word) => /^-\w*l/.test(word)) ? '\n' : ' ')}\n`,
    ),
  ls,
  date,
  seq,
  basename,
  printenv,
  printf: (call) => call.print(formatted(call.args)),
  pwd: (call) => call.print(`${call.cwd ?? unknown('$PWD')}\n`),
  dirname: (call) => printLines(call, parseOptions(call.args, '').operands.map(folderOf)),
  'realpath grealpath': realpath,
  'readlink greadlink': readlink,
  'which type': which,
  'whoami logname': (call) => call.print(`${call.env('USER') ?? 'USER'}\n`),
  'uuidgen nproc hostname uname arch id': (call) => call.print(`${call.name.toUpperCase()}\n`),
  'sleep sync clear': (call) => call.print(''),
};
