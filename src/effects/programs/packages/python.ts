import type { Destination } from '../../effect';
import { type Options, parseOptions } from '../../options';
import type { Call, Program, Programs } from '../program';
import { printsSettings } from '../tools/system';
import { leadingOptions } from '../wrappers/prefixes';
import { makesEnvironment, pipDestination } from './environments';
import { byVerb, changesPackages, destination, isOneOf, type Verbs } from './manager';
import { project } from './project';

const PIP = `r|requirement|requirements= c|constraint= e|editable= i|index-url= extra-index-url= f|find-links= t|target=
  prefix= root= p|python= proxy= timeout= retries= cache-dir= log= trusted-host= no-binary= only-binary= platform=
  progress-bar= U|upgrade user system dry-run h|help`;
const UV = `${PIP} directory= project= with= with-requirements= from= extra= group= only-group= no-group= package= env-file=
  index= color= config-file= P|upgrade-package= m|module`;

/** The project itself, as in `pip install -e ".[dev]"`. */
const OWN_PROJECT = /^\.\/?(?:\[.*\])?$/;

function pipCommand(call: Call, options: Options, [verb = '', ...named]: readonly string[]): void {
  if (options.has('dry-run', 'h')) return;
  const packages = [...named, ...options.values('e')].filter((word) => !OWN_PROJECT.test(word));
  const verbs = {
    installs: 'install sync',
    changes: 'uninstall',
    reads: 'list show freeze check help index inspect tree debug',
  };
  byVerb(call, verbs, verb === 'sync' ? [verb] : [verb, ...packages], {
    changes: options.has('U', 'user', 'system'),
    into: pipDestination(call, options),
  });
}

const pip: Program = (call) => {
  const options = parseOptions(call.args, PIP);
  pipCommand(call, options, options.operands);
};

/** `ruff==0.5`, `black@24` */
function runTool(call: Call, args: readonly string[], spec: string): void {
  const options = parseOptions(args, spec, { stopAtOperand: true, exact: true });
  const [tool = '', ...rest] = options.operands;
  const program = options.has('m') ? ['python', '-m', tool] : [tool.replace(/(?<=\w)[@=<>[].*$/, '')];
  if (tool === '-' || tool.endsWith('.py')) program.unshift('python');
  if (tool !== '') call.run([...program, ...rest], { cwd: options.value('directory') });
  call.opaque();
}

const uv: Program = (outer) => {
  const leading = leadingOptions(outer.args, UV);
  const call = outer.in(leading.value('directory') ?? '.');
  const options = parseOptions(call.args, UV, { exact: true });
  const [verb = '', ...rest] = leading.operands;
  if (verb === 'run') runTool(call, rest, UV);
  else if (verb === 'tool' && rest[0] === 'run') runTool(call, rest.slice(1), UV);
  else if (verb === 'venv') makesEnvironment(call, options.operands[1] ?? '.venv');
  else if (verb === 'pip') pipCommand(call, options, options.operands.slice(1));
  else if (options.has('dry-run', 'h')) return;
  else if (verb === 'tool' || verb === 'python') {
    byVerb(call, { changes: 'install uninstall upgrade', reads: 'list dir find' }, options.operands.slice(1));
  } else if (verb === 'lock' && options.has('U', 'P'))
    changesPackages(call, 'lock --upgrade', options.values('P'), project(call));
  else {
    const verbs = { installs: 'sync', changes: 'add remove', publishes: 'publish', reads: 'tree help' };
    byVerb(call, verbs, options.operands, {
      changes: options.has('U', 'P'),
      into: project(call, options.value('project'), options.values('package')),
    });
  }
};

type PlaceOf = (call: Call, options: Options) => Destination | undefined;

/** A manager with `run`, which starts a command in the project's environment. */
function withRun(verbs: Verbs, spec: string, placeOf: PlaceOf = () => undefined): Program {
  return (call) => {
    const [verb = '', ...rest] = leadingOptions(call.args, spec).operands;
    const options = parseOptions(call.args, `${spec} dry-run h|help`, { exact: true });
    if (verb === 'run') runTool(call, rest, spec);
    else if (verb.startsWith('shell.') || (verb === 'env' && rest[0] === 'activate')) printsSettings(call);
    else if (verb === 'env' && isOneOf(rest[0] ?? '', 'create update')) byVerb(call, { installs: 'env' }, [verb]);
    else if (!options.has('dry-run', 'h')) byVerb(call, verbs, options.operands, { into: placeOf(call, options) });
  };
}

export const PYTHON_MANAGERS: Programs = {
  pip,
  virtualenv: (call) => makesEnvironment(call, parseOptions(call.args, 'p|python= prompt=').operands[0]),
  uv,
  uvx: (call) => runTool(call, call.args, UV),
  'poetry pdm pipenv rye hatch pixi': withRun(
    {
      installs: 'install sync',
      changes: 'add remove update uninstall upgrade',
      publishes: 'publish',
      reads: 'show list graph check search info about',
    },
    'C|directory= P|project= with= without= only= E|extras= G|group= r|requirements= python= e|environment=',
    (call, options) =>
      options.has('g', 'global', 'system') ? undefined : project(call, options.value('C') ?? options.value('P')),
  ),
  pipx: withRun(
    { changes: 'install uninstall upgrade upgrade-all uninstall-all reinstall reinstall-all inject', reads: 'list' },
    'spec= python=',
  ),
  'conda mamba micromamba': withRun(
    { installs: 'install', changes: 'create remove uninstall update upgrade', reads: 'list info search' },
    'n|name= p|prefix= c|channel= f|file= cwd=',
    (call, options) => destination(call, options.value('p'), 'folder'),
  ),
  'twine flit': withRun({ installs: 'install', publishes: 'upload publish', reads: 'check' }, 'r|repository='),
  'pip-sync': (call) => byVerb(call, { installs: 'sync' }, ['sync']),
  easy_install: (call) => changesPackages(call, 'install', call.args),
};
