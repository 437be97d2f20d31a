import type { Destination } from '../../effect';
import { recordsOf } from '../../manifests';
import { type Options, parseOptions } from '../../options';
import { writeAll } from '../operands';
import type { Call, Program, Programs } from '../program';
import { format } from '../tools/formatted-files';
import { printsSettings } from '../tools/system';
import { byVerb, changesPackages, destination, installs, isOneOf, publishes, type Verbs } from './manager';
import { project } from './project';

/** Where a manager's packages go: the folder that an option names, else its project, else the machine. */
function destinationOf(call: Call, options: Options, verb = ''): Destination | undefined {
  const folder = options.value('root') ?? options.value('install-dir');
  if (folder !== undefined) return destination(call, folder, 'folder');
  if (call.name === 'gem') return destination(call, call.assigned().GEM_HOME, 'folder');
  const isForMachine = call.args.includes('global') || (call.name === 'cargo' && verb.endsWith('install'));
  if (isForMachine || !recordsOf(call.name)) return undefined;
  const beside = options.value('manifest-path')?.replace(/[^/]+$/, '.');
  return project(call, beside ?? options.value('working-dir'), call.name === 'cargo' ? options.values('p') : []);
}

function manager(verbs: Verbs, spec = '', dryRun = 'dry-run'): Program {
  return (call) => {
    const options = parseOptions(call.args, `${spec} ${dryRun} h|help`, { exact: true });
    const operands = options.operands.filter((word, index) => index > 0 || !/^(?:\+|global$)/.test(word));
    if (operands[0] === 'shellenv') printsSettings(call);
    else if (options.has('dry-run', 'h') && options.dashesAt === undefined) call.opaque();
    else byVerb(call, verbs, operands, { into: destinationOf(call, options, operands[0]) });
  };
}

const go: Program = (outer) => {
  const options = parseOptions(outer.args, 'C= o= tags= ldflags= coverprofile= run=', { singleDash: true });
  const call = outer.in(options.value('C') ?? '.');
  const [verb = '', ...rest] = options.operands;
  const isRemote = rest.some((word) => /^[\w-]+\.\w+\/|@/.test(word));
  if (verb === 'get') changesPackages(call, verb, rest, project(call));
  else if (verb === 'install' && isRemote)
    changesPackages(call, verb, rest, destination(call, call.env('GOBIN') ?? call.assigned().GOPATH, 'folder'));
  else if (verb === 'mod' && isOneOf(rest[0] ?? '', 'download vendor tidy') && !options.has('diff'))
    installs(call, project(call));
  else if (!isOneOf(verb, 'version list doc help')) call.opaque();
  if (verb === 'fmt' && !options.has('n'))
    for (const path of rest) format(call, path.replace(/\/\.\.\.$/, ''), { endings: 'go' });
  writeAll(call, options.values('o', 'coverprofile'));
};

const bundle: Program = (call) => {
  const [verb = 'install', ...rest] = parseOptions(
    call.args,
    'j|jobs= v|version= g|group= gemfile= path= without= with= retry=',
  ).operands;
  if (verb === 'exec') call.run(call.args.slice(call.args.indexOf('exec') + 1));
  else if (!call.args.includes('-v')) {
    byVerb(
      call,
      { installs: 'install', changes: 'add remove update', reads: 'list show info outdated check' },
      [verb, ...rest],
      { into: call.args.some((word) => word.startsWith('--gemfile')) ? undefined : project(call) },
    );
  }
};

const dotnet: Program = (call) => {
  const { operands } = parseOptions(call.args, 'v|version= s|source= f|framework=');
  const [verb = '', detail = ''] = operands;
  const addsPackage = isOneOf(verb, 'add remove') && operands.includes('package');
  const group = isOneOf(verb, 'tool package workload') && isOneOf(detail, 'install uninstall update add remove');
  const file = operands.find((word) => word.endsWith('proj')) ?? (operands[2] === 'package' ? `${detail}/` : '');
  const into = addsPackage || verb === 'package' ? project(call, file.replace(/[^/]*$/, '.')) : undefined;
  const named = operands.slice(addsPackage ? operands.indexOf('package') + 1 : 2).filter((word) => word !== file);
  if (addsPackage || group) changesPackages(call, verb, named, into);
  else if (verb === 'restore' || detail === 'restore') installs(call);
  else if (verb === 'nuget' && isOneOf(detail, 'push delete')) publishes(call, `nuget ${detail}`);
  else call.opaque();
};

/** These take the operation as an option: dpkg -i, pacman -S, rpm -e. */
function byOption(changing: RegExp): Program {
  return (call) => {
    const operation = call.args.find((word) => changing.test(word));
    if (operation) changesPackages(call, operation, parseOptions(call.args, '').operands);
  };
}

export const OTHER_MANAGERS: Programs = {
  cargo: manager(
    {
      installs: 'fetch vendor',
      changes: 'add remove rm update upgrade install uninstall binstall',
      publishes: 'publish yank',
      reads: 'search version help',
    },
    'manifest-path= p|package= F|features= target= config= color= Z= C= git= path= rename= root= version=',
  ),
  gem: manager(
    { changes: 'install i uninstall update', publishes: 'push yank', reads: 'list search info env which' },
    'i|install-dir= v|version=',
  ),
  composer: manager(
    { installs: 'install i', changes: 'require r remove rm update u upgrade', reads: 'show outdated why validate' },
    'd|working-dir=',
  ),
  'apt apt-get aptitude dnf yum zypper apk brew port snap choco winget scoop': manager(
    {
      changes: `install in reinstall add del remove rm uninstall erase purge autoremove upgrade dist-upgrade full-upgrade
        build-dep tap bundle`,
      reads: 'list show search info policy outdated deps',
    },
    'o|option= t|target-release= c|config-file=',
    'dry-run|s|simulate|just-print',
  ),
  pod: manager({ installs: 'install', changes: 'update', reads: 'list search outdated' }),
  flutter: (call) => {
    const verbs = { installs: 'get', changes: 'add remove upgrade', publishes: 'publish' };
    byVerb(call, call.args[0] === 'pub' ? verbs : {}, parseOptions(call.args, '').operands.slice(1), {
      into: project(call),
    });
  },
  dpkg: byOption(/^(?:-[irP]|--(?:install|remove|purge))$/),
  rpm: byOption(/^(?:-[iUe][vh]*|--(?:install|upgrade|erase))$/),
  'pacman yay': byOption(/^-(?:S[yuw]*|R\w*|U)$/),
  'bundle bundler': bundle,
  dotnet,
  go,
};
