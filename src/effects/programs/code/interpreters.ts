import { parseOptions } from '../../options';
import { editInPlace, readAll, writeAll } from '../operands';
import { environmentAround, makesEnvironment } from '../packages/environments';
import { byVerb } from '../packages/manager';
import { programOfPackage } from '../packages/node';
import { project } from '../packages/project';
import { type Call, isOnlyGaps, type Program, type Programs } from '../program';
import { follow } from '../text/following';
import { stepOfSed } from '../text/sed-lines';
import { ENDINGS, format } from '../tools/formatted-files';
import { JAVASCRIPT } from './javascript';
import { PYTHON } from './python';
import { CodeReader } from './reader';
import { PERL, PHP, RUBY } from './scripting';
import type { Dialect } from './values';

/** Code that prints a variable as it is, or all of them. */
const PRINTS_ENVIRONMENT =
  /\b(?:print|log)\((?:[^()\n]{0,80}?[,+{]\s*)?(?:process\.env|os\.environ(?:\.get)?|os\.getenv)(?:[.[(]['"]?(\w+)(?:['"][\])])?)?\s*[,)}]/g;

function runCode(call: Call, dialect: Dialect, code: string, argv: readonly string[]): void {
  if (isOnlyGaps(code.trim()))
    call.emit({ kind: 'unknowable', reason: 'script', what: `${code.trim()} as code for ${call.name}` });
  else new CodeReader(call, dialect, argv).read(code);
  for (const [, name] of code.matchAll(PRINTS_ENVIRONMENT))
    call.show(name ? (call.env(name) ?? '') : call.environment());
  call.opaque(`code run by ${call.name}`);
}

/** A file, or stdin. Only code that this command itself supplies is looked into. */
function runFile(call: Call, dialect: Dialect, [file = '-', ...argv]: readonly string[]): void {
  const code = call.script(file);
  if (code === undefined) call.opaque();
  else runCode(call, dialect, code, argv);
}

const python: Program = (call) => {
  // -c and -m end the options, whatever follows them.
  const cut = call.args.findIndex((word) => /^-[bBdEiIOPqsSuv]*[cm]/.test(word));
  const end = cut === -1 ? undefined : cut + (/^-[bBdEiIOPqsSuv]*[cm]$/.test(call.args[cut] ?? '') ? 2 : 1);
  const options = parseOptions(call.args.slice(0, end), 'c= m= W= X= V|version h|help', { stopAtOperand: true });
  const rest = [...options.operands, ...call.args.slice(end ?? call.args.length)];
  const [code, module] = [options.value('c'), options.value('m')];
  if (code !== undefined) runCode(call, PYTHON, code, rest);
  else if (module !== undefined) runModule(call, module, rest);
  else if (rest[0] === 'setup.py') byVerb(call, { installs: 'install develop' }, rest.slice(1, 2));
  else if (!options.has('V', 'h')) runFile(call, PYTHON, rest);
};

/** Modules that are the program of the same name. */
const MODULE_PROGRAM =
  /^(?:pip|pipx|uv|poetry|pipenv|pdm|twine|black|ruff|isort|autopep8|yapf|autoflake|virtualenv|pytest|mypy|base64)$/;

function runModule(call: Call, module: string, args: readonly string[]): void {
  const { operands } = parseOptions(args, 'indent= prompt=');
  // The pip of an environment lies beside its python.
  const beside = module === 'pip' && environmentAround(call.typed) ? call.typed.replace(/[^/]+$/, '') : '';
  if (MODULE_PROGRAM.test(module)) call.run([beside + module, ...args]);
  else if (module === 'venv') makesEnvironment(call, operands[0]);
  else if (module === 'json.tool') {
    readAll(call, operands.slice(0, 1));
    writeAll(call, operands.slice(1));
  } else call.opaque();
}

const NODE = `e|eval= p|print r|require= import= loader|experimental-loader= input-type= env-file= C|conditions= c|check
  v|version test run= test-reporter= test-name-pattern= P|project= tsconfig=`;
/** A program that is installed with a package, started by its file. */
const PACKAGE_PROGRAM =
  /(?:^|\/)(?:\.bin\/([^/]+)|bin\/(mault|prettier|eslint|biome|npm|codex)(?:-cli)?(?:\.[cm]?js)?|(claude-code)\/cli\.js)$/;

const node: Program = (call) => {
  const options = parseOptions(call.args, NODE, { stopAtOperand: true, exact: true });
  const [first = '', ...rest] = options.operands;
  const program =
    PACKAGE_PROGRAM.exec(first)?.slice(1).join('') ||
    PACKAGE_PROGRAM.exec(call.resolve(first) ?? '')
      ?.slice(1)
      .join('');
  if (options.has('e')) runCode(call, JAVASCRIPT, options.values('e').join('\n'), options.operands);
  else if (options.has('p') && first) runCode(call, JAVASCRIPT, first, rest);
  else if (program) call.run([programOfPackage(program), ...rest]);
  else if (options.has('test', 'run')) call.opaque();
  else if (!options.has('c', 'v')) runFile(call, JAVASCRIPT, options.operands);
};

const deno: Program = (call) => {
  const options = parseOptions(call.args, 'c|config= g|global');
  const [verb, ...rest] = options.operands;
  if (verb === 'eval') runCode(call, JAVASCRIPT, rest[0] ?? '', rest.slice(1));
  else if (verb === 'run') runFile(call, JAVASCRIPT, rest);
  else
    byVerb(call, { installs: 'install i', changes: 'add remove uninstall', publishes: 'publish' }, options.operands, {
      into: options.has('g') ? undefined : project(call),
    });
  if (verb === 'fmt' && !options.has('check'))
    for (const path of rest) format(call, path, { endings: `${ENDINGS.web} ${ENDINGS.prose} yaml yml` });
};

/** perl and ruby: -e gives code, -n and -p loop over the files, and -i edits them where they lie. */
function lineProcessor(dialect: Dialect, spec: string): Program {
  return (call) => {
    const options = parseOptions(call.args, `e= i=? I= F=? C=? x=? ${spec}`, { stopAtOperand: true });
    const files = options.operands.slice(options.has('e') ? 0 : 1);
    // One substitution, as sed would make it.
    const [code = '', ...more] = options.values('e');
    const isPlain =
      dialect === PERL && options.has('p') && !options.has('i', '0') && more.length === 0 && !/[$@][^\d/]|;/.test(code);
    const step = isPlain ? stepOfSed(call, code.replace(/\$(\d)/g, '\\$1'), { isExtended: true }) : undefined;
    if (step && follow(call, files, step)) return;
    if (options.has('n', 'p', 'a')) readAll(call, files);
    if (options.has('i')) for (const file of files) editInPlace(call, file, options.value('i'));
    if (options.has('e')) runCode(call, dialect, options.values('e').join('\n'), files);
    else if (!options.has('v', 'c')) runFile(call, dialect, options.operands);
  };
}

const php: Program = (call) => {
  const options = parseOptions(call.args, 'r= d= c= f= S= t=', { stopAtOperand: true });
  const code = options.value('r');
  if (code !== undefined) runCode(call, PHP, code, options.operands);
  else if (!options.has('l', 'v', 'version')) runFile(call, PHP, [...options.values('f'), ...options.operands]);
};

export const INTERPRETERS: Programs = {
  'python pypy py': python,
  'node nodejs tsx ts-node': node,
  perl: lineProcessor(PERL, 'e|E= M=? m=? V=?'),
  ruby: lineProcessor(RUBY, 'r= E= W=?'),
  php,
  deno,
};
