import { parseOptions } from '../../options';
import { baseName, editInPlace, editWhole, inFolder, linesOf, readAll, writeAll } from '../operands';
import { isKnown, type Program, type Programs } from '../program';

const SAVE = /^[\s:%\d,$]*(?:w|wq|write|x|xit|wa|wqa|xa|update|sav|saveas)!?(?:\s+(?:>>\s*)?(\S.*))?$/;

/** ed, ex and vim. A file is written unless the commands are known and none of them saves it. */
const lineEditor: Program = (call) => {
  const options = parseOptions(call.args, 'c= cmd= S= u= U= i= T= p|prompt=');
  const typed = options.operands.filter((word) => word.startsWith('+')).map((word) => word.slice(1));
  const files = options.operands.filter((word) => !word.startsWith('+') && word !== '-');
  const script = [...options.values('c', 'cmd'), ...typed, call.stdin?.text ?? ''].join('\n');
  const saves = linesOf(script.replaceAll('|', '\n')).flatMap((line) => {
    const save = SAVE.exec(line.trimEnd());
    return save ? [save[1]] : [];
  });
  readAll(call, files);
  const followed = script.trim() !== '' && isKnown(script) && !options.has('S') && !/ZZ|do\b|:w/.test(script);
  if (!followed || saves.includes(undefined)) writeAll(call, files);
  writeAll(
    call,
    saves.flatMap((path) => (path && !/^!|\s/.test(path) ? path : [])),
  );
  call.opaque();
};

const sd: Program = (call) => {
  const options = parseOptions(call.args, 'p|preview f|flags= n|max-replacements=');
  const files = options.operands.slice(2);
  readAll(call, files);
  if (!options.has('p')) for (const file of files) editInPlace(call, file);
};

/** Perl's takes an expression and util-linux's two strings. Each new name is only known when the text is plain. */
const rename: Program = (call) => {
  const options = parseOptions(call.args, 'n|no-act|dry-run|nono e|E=');
  if (options.has('n')) return;
  const [first = '', second = ''] = options.operands;
  const expression = options.value('e') ?? (/^(?:s|y|tr)\W|\$_/.test(first) ? first : undefined);
  const scripted = expression === undefined ? 2 : Number(!options.has('e'));
  const [, , from = first, to = second] =
    /^s(\W)((?:\\.|[\w/-])+?)\$?\1((?:\\.|[\w./-])*?)\1g?$/.exec(expression ?? '') ?? [];
  for (const file of options.operands.slice(scripted)) {
    const renamed = file.replace(from.replaceAll('\\', ''), to.replaceAll('\\', ''));
    call.remove(file, call.kind(file, true) === 'folder' ? 'tree' : 'file');
    if (renamed !== file) call.write(renamed);
  }
  call.opaque();
};

const dos2unix: Program = (call) => {
  const options = parseOptions(call.args, 'n|newfile i|info=? c|convmode=');
  if (options.has('i')) return;
  writeAll(
    call,
    options.operands.filter((_, index) => !options.has('n') || index % 2 === 1),
    { keeps: !options.has('n') },
  );
};

const astGrep: Program = (call) => {
  const options = parseOptions(call.args, 'p|pattern= r|rewrite= l|lang= c|config= U|update-all i|interactive globs=');
  const paths = options.operands.filter((word, index) => index > 0 || !/^(?:run|scan)$/.test(word));
  if (options.has('U', 'i')) for (const path of paths.length > 0 ? paths : ['.']) editWhole(call, path);
};

/** The pieces are named by a prefix and a counter. */
const split: Program = (call) => {
  const spec =
    'a|suffix-length= b|bytes= C|line-bytes= l|lines= n|number= t|separator= f|prefix= additional-suffix= filter=';
  const options = parseOptions(call.args, spec);
  const [input = '-', prefix = 'x'] = options.operands;
  const first =
    call.name === 'csplit' ? `${options.value('f') ?? 'xx'}00` : `${prefix}${options.has('d') ? '00' : 'aa'}`;
  call.read(input);
  call.write(first + (options.value('additional-suffix') ?? ''));
  call.opaque();
};

const CONVERTED_TO_PNG = /\.(?:gif|bmp|p[bgpn]m|tiff?)$/i;

/** Its options are all long, in any case and after one dash or two. It goes by a file's content, and we by its name. */
const optipng: Program = (call) => {
  const end = call.args.includes('--') ? call.args.indexOf('--') : call.args.length;
  const args = call.args.map((word, index) =>
    index < end ? word.replace(/^--?([a-z]+)/i, (_, name: string) => `--${name.toLowerCase()}`) : word,
  );
  const options = parseOptions(args, 'dir= out= log= o= f= i= zc= zm= zs= zw= strip= backup|keep simulate help');
  if (options.has('help')) return;
  writeAll(call, options.values('log'), { keeps: true });
  if (options.has('simulate')) return readAll(call, options.operands);
  const folder = options.value('dir');
  const suffix = options.has('backup') ? '.bak' : '';
  for (const path of options.operands) {
    const png = path.replace(CONVERTED_TO_PNG, '.png');
    const output = options.value('out') ?? (folder ? inFolder(folder, baseName(png)) : png);
    if (output === path) {
      editInPlace(call, path, suffix);
      continue;
    }
    const backsUp = suffix !== '' && call.kind(output) !== undefined;
    call.read(path);
    call.write(output);
    if (backsUp) call.write(output + suffix);
  }
};

export const EDITORS: Programs = {
  'ed red ex vi vim nvim nano pico': lineEditor,
  'rename prename perl-rename file-rename': rename,
  'dos2unix unix2dos mac2unix': dos2unix,
  'split gsplit csplit': split,
  'ast-grep': astGrep,
  optipng,
  sd,
};
