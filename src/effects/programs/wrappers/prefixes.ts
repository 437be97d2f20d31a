import { type Options, parseOptions } from '../../options';
import { settingsIn } from '../../shell/secrets';
import { readAll, splitWords, writeAll } from '../operands';
import type { Call, Launch, Program, Programs } from '../program';

const ASSIGNMENT = /^([^=\s/]+)=(.*)$/s;

export function leadingOptions(args: readonly string[], spec: string): Options {
  return parseOptions(args, spec, { stopAtOperand: true });
}

/** Runs `NAME=value ... program args`. */
export function runWithAssignments(call: Call, words: readonly string[], how: Launch = {}): void {
  const env = { ...how.env };
  let at = 0;
  for (let match = ASSIGNMENT.exec(words[0] ?? ''); match; match = ASSIGNMENT.exec(words[++at] ?? '')) {
    env[match[1] ?? ''] = match[2];
  }
  call.run(words.slice(at), { ...how, env });
}

/** A program that runs the rest of its words, after its options and `skip` operands of its own. */
function prefix(spec = '', skip = 0): Program {
  return (call) => call.run(leadingOptions(call.args, spec).operands.slice(skip));
}

/** The same, with -o for the file of its report. */
function measuring(spec: string): Program {
  return (call) => {
    const options = leadingOptions(call.args, `o|output= ${spec}`);
    writeAll(call, options.values('o'));
    call.run(options.operands);
  };
}

const env: Program = (call) => {
  const options = leadingOptions(call.args, 'i|ignore-environment u|unset= C|chdir= S|split-string= a|argv0= P=');
  const dash = options.operands[0] === '-';
  const words = [...options.values('S').flatMap(splitWords), ...options.operands.slice(Number(dash))];
  const command = words.every((word) => ASSIGNMENT.test(word)) ? [...words, 'printenv'] : words;
  if (call.args.length === 0) return call.print(call.environment());
  runWithAssignments(call, words[0]?.startsWith('-') ? ['env', ...words] : command, {
    cwd: options.value('C'),
    clearEnv: dash || options.has('i'),
    env: Object.fromEntries(options.values('u').map((name) => [name, undefined])),
  });
};

const sudo: Program = (call) => {
  const spec = `u|user= g|group= h|host= p|prompt= C|close-from= D|chdir= R|chroot= r|role= t|type= T|command-timeout=
    U|other-user= e|edit l|list s|shell i|login preserve-env=?`;
  const options = leadingOptions(call.args, spec);
  const shell = options.has('s', 'i') && options.operands.length === 0;
  if (options.has('e') || call.name === 'sudoedit') writeAll(call, options.operands);
  else if (!options.has('l')) runWithAssignments(call, shell ? ['sh'] : options.operands, { cwd: options.value('D') });
};

const su: Program = (call) => {
  const options = parseOptions(call.args, 'c|command|session-command= s|shell= g|group= G|supp-group= u|user=');
  const text = options.value('c');
  if (text !== undefined) call.shell(text);
  else call.run(options.has('u') ? options.operands : ['sh']);
};

const flock: Program = (call) => {
  const [lock = '', ...command] = leadingOptions(call.args, 'w|wait|timeout= E|conflict-exit-code=').operands;
  if (command.length > 0 && !call.kind(lock)) call.write(lock);
  if (command[0] === '-c' || command[0] === '--command') call.shell(command[1] ?? '');
  else call.run(command);
};

const watch: Program = (call) => {
  const options = leadingOptions(call.args, 'n|interval= x|exec d|differences=? q|equexit=');
  if (options.has('x')) call.run(options.operands);
  else call.shell(options.operands.join(' '));
};

const script: Program = (call) => {
  const options = parseOptions(call.args, 'c|command= O|log-out= I|log-in= B|log-io= T|log-timing= E|echo=');
  const text = options.value('c');
  // BSD's takes the command after the file.
  const [log = 'typescript', ...command] = (text === undefined ? leadingOptions(call.args, 't=') : options).operands;
  writeAll(call, options.has('O', 'B') ? options.values('O', 'B') : [log]);
  if (text !== undefined) call.shell(text);
  else call.run(command.length > 0 ? command : ['sh']);
};

/** dotenv loads its files for the command and shows them to nobody, unless it is asked to print. */
const dotenv: Program = (call) => {
  const spec = 'e|f|file|env-file= v= c= p=';
  const first = leadingOptions(call.args, spec);
  const options = first.operands[0] === 'run' ? leadingOptions(first.operands.slice(1), spec) : first;
  if (first.has('p') || /^(?:list|get)$/.test(first.operands[0] ?? '')) readAll(call, [first.value('e') ?? '.env']);
  else {
    const files = [...new Set([...first.values('e'), ...options.values('e')])];
    const texts = (files.length > 0 ? files : ['.env']).map((path) => call.settings(path) ?? '');
    runWithAssignments(call, options.operands, { env: settingsIn(texts.join('\n')) });
  }
};

/** Each operand is a line of shell. */
function eachAsShell(spec: string, ...alsoShell: string[]): Program {
  return (call) => {
    const options = parseOptions(call.args, spec, { exact: true });
    for (const text of [...options.values(...alsoShell), ...options.operands]) call.shell(text);
    call.opaque();
  };
}

export const PREFIXES: Programs = {
  'env genv': env,
  'sudo sudoedit doas pkexec run0': sudo,
  'su runuser': su,
  'nohup chronic unbuffer busybox toybox shx command exec rlwrap fakeroot eatmydata catchsegv': prefix(),
  'timeout gtimeout': prefix('s|signal= k|kill-after=', 1),
  nice: prefix('n|adjustment='),
  ionice: prefix('c|class= n|classdata= p|pid='),
  'stdbuf gstdbuf': prefix('i|input= o|output= e|error='),
  'taskset chrt setarch': prefix('', 1),
  'caffeinate prlimit unshare valgrind proxychains proxychains4 torsocks': prefix('t= w='),
  'xvfb-run': prefix('n|server-num= s|server-args= f|auth-file= e|error-file= w|wait='),
  entr: prefix(),
  'nix-shell': (call) => {
    for (const text of parseOptions(call.args, 'run|command=').values('run')) call.shell(text);
    call.opaque();
  },
  'time gtime': measuring('f|format='),
  'strace ltrace': measuring('e= p= s= u= E= P= a= I= b= S= X='),
  'cross-env': (call) => runWithAssignments(call, call.args),
  'cross-env-shell': (call) => call.shell(call.args.join(' ')),
  'dotenv dotenvx env-cmd': dotenv,
  concurrently: eachAsShell('n|names= c|prefix-colors= p|prefix= s|success= m|max-processes= restart-tries='),
  hyperfine: eachAsShell(
    'w|warmup= r|runs= m|min-runs= M|max-runs= p|prepare= s|setup= c|cleanup= n= export-json= export-markdown=',
    'p',
    's',
    'c',
  ),
  flock,
  watch,
  script,
};
