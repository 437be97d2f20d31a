import { parseOptions } from '../../options';
import { editInPlace, readAll, writeAll } from '../operands';
import { isKnown, type Program, type Programs, unknown } from '../program';
import { follow } from './following';

/** Reads its operands. The values of the options in `writes` are files that it writes. */
function reader(spec = '', ...writes: string[]): Program {
  return (call) => {
    const options = parseOptions(call.args, spec);
    readAll(call, options.operands);
    writeAll(call, options.values(...writes));
  };
}

const cat: Program = (call) => {
  const options = parseOptions(call.args, '');
  if (options.operands.every((path) => call.kind(path))) call.succeeds();
  if (follow(call, options.operands, (line) => [line])) return;
  readAll(call, options.operands);
  if (options.given.length > 0) return;
  for (const path of options.operands.length > 0 ? options.operands : ['-']) {
    call.print(call.written(path) ?? `${unknown(`$(cat ${path})`)}\n`);
  }
};

/** It prints a count or a checksum, and nothing of the text. */
const measure: Program = (call) => {
  const { operands } = parseOptions(call.args, 'a|algorithm=');
  if (follow(call, operands, () => [])) call.print(`${unknown(`$(${call.name})`)}\n`);
  else readAll(call, operands);
};

const base64: Program = (call) => {
  const options = parseOptions(call.args, 'w|wrap= b|break= o|output= input=');
  readAll(call, [...options.operands, ...options.values('input')]);
  writeAll(call, options.values('o'));
};

const xxd: Program = (call) => {
  const spec = 'c|cols= g|groupsize= l|len= o|offset= s|seek= n|name= R=';
  const [input = '-', ...output] = parseOptions(call.args, spec, { singleDash: true }).operands;
  call.read(input);
  writeAll(call, output);
};

const jq: Program = (call) => {
  const options = parseOptions(call.args, 'arg== argjson== slurpfile== rawfile== f|from-file indent= L= args jsonargs');
  const named = [...options.all('slurpfile'), ...options.all('rawfile')].flatMap(({ second }) => second ?? []);
  const inputs = options.has('args', 'jsonargs') ? [] : options.operands.slice(options.has('f') ? 0 : 1);
  readAll(call, [...inputs, ...named]);
};

const yq: Program = (call) => {
  const spec =
    'i|inplace|in-place o|output-format= p|input-format= I|indent= from-file= expression= s|split-exp= arg==';
  const options = parseOptions(call.args, spec, { exact: true });
  const words = options.operands.slice(/^(?:e|ea|eval|eval-all)$/.test(options.operands[0] ?? '') ? 1 : 0);
  const files = words.slice(options.has('from-file', 'expression') || words.length === 1 ? 0 : 1);
  readAll(call, files);
  if (options.has('i')) for (const file of files) editInPlace(call, file);
  if (options.has('s')) call.opaque();
};

const tree: Program = (call) => {
  writeAll(call, parseOptions(call.args, 'o= L= P= I= H= T= filelimit= charset= sort=').values('o'));
};

/** Names, sizes and facts about the machine: no file is opened. */
const harmless: Program = (call) => {
  if (call.name === 'expr' && call.args.every(isKnown)) call.print('N\n');
};

export const READERS: Programs = {
  'cat gcat': cat,
  jq,
  yq,
  xxd,
  tree,
  'base64 base32 basenc': base64,
  'nl rev od hexdump hd strings fold fmt expand unexpand pr column col tsort look more most': reader(),
  'wc cksum sum md5 md5sum sha1sum sha224sum sha256sum sha384sum sha512sum b2sum shasum': measure,
  'zcat gzcat bzcat xzcat zstdcat zless zipinfo nm objdump readelf otool size': reader(),
  'cmp comm paste join': reader('d|delimiters= t= o= j= e='),
  'diff diff3 colordiff delta difft': reader('x|exclude= X|exclude-from= I= L|label= U= C= W|width= F= S='),
  'bat batcat': reader('l|language= r|line-range= H|highlight-line= style= theme= paging= color= file-name='),
  less: reader('o|log-file= O|LOG-FILE= p|pattern=', 'o', 'O'),
  sdiff: reader('o|output= w|width= I=', 'o'),
  iconv: reader('f|from-code= t|to-code= o|output=', 'o'),
  xmllint: reader('o|output= xpath= schema= encode=', 'o'),
  'shellcheck yamllint hadolint actionlint cloc tokei scc': reader('f|format= e|exclude= s|shell= c|config= d='),
  'stat file du df dir vdir exa eza lsd namei getfacl lsattr pathchk mountpoint findmnt lsblk': harmless,
  'true false test [ expr bc dc factor numfmt yes envsubst cal tput tty stty locale getconf getent': harmless,
  'pstree top htop free uptime vmstat iostat ss netstat lscpu w who users groups last': harmless,
  'jobs fg bg dirs hash help history times ulimit umask compgen complete caller': harmless,
  'whereis whatis apropos man info locate ldd sw_vers lsb_release pbcopy pbpaste': harmless,
  'dig nslookup host ping traceroute whois': harmless,
};
