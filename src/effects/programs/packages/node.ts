import { CLIENTS, ofAnyClient } from '../../../hosts/table';
import type { Destination } from '../../effect';
import { type Options, parseOptions } from '../../options';
import { baseName } from '../operands';
import { type Call, type Program, type Programs, unknown } from '../program';
import { leadingOptions } from '../wrappers/prefixes';
import { byVerb, changesPackages, destination, installs, isOneOf, type Verbs } from './manager';
import { project } from './project';

const OPTIONS = `C|prefix|dir|cwd= F|filter= workspace= registry= cache= loglevel= userconfig= omit= include= only= tag=
  access= otp= location= install-strategy= before= reporter= store-dir= network-timeout= mutex= modules-folder=
  cache-folder= audit-level= depth= cpu= os= backend= S|save g|global dry-run h|help package= c|call=`;

const VERBS: Verbs = {
  installs: 'install i in ins inst insta instal isnt isnta isntal isntall add a install-test it',
  changes: `uninstall un unlink remove rm r uni unin unins update up upd upgrade udpate upgrade-interactive link ln
    self-update patch-commit`,
  publishes: 'publish pub unpublish deprecate',
  reads: `ls list ll la view v info show outdated why explain search s find ping whoami help doctor fund query docs
    repo licenses audit get root prefix bin`,
};
const FROM_LOCKFILE =
  'ci clean-install ic install-clean isntall-clean cit install-ci-test rebuild rb prune dedupe ddp fetch';

/** Packages whose program has another name. */
const PROGRAM_OF: Readonly<Record<string, string>> = {
  'mault-runtime': 'mault',
  ...Object.fromEntries(Object.values(CLIENTS).flatMap(({ npm, program }) => (npm ? [[baseName(npm), program]] : []))),
  'dotenv-cli': 'dotenv',
  'trash-cli': 'trash',
  'markdownlint-cli': 'markdownlint',
};

/** `yarn prettier` runs a script of that name if there is one, and else the program. These are surely programs. */
const WELL_KNOWN = `prettier eslint biome oxlint stylelint dprint rimraf del-cli shx cross-env dotenv concurrently tsc tsx
  ts-node node mault ${ofAnyClient('program').join(' ')}`;

/** `@scope/name@1.2` */
export function programOfPackage(spec: string): string {
  const name = baseName(spec.replace(/^npm:/, '').replace(/(?<=.)@[^/]*$/, ''));
  return Object.hasOwn(PROGRAM_OF, name) ? (PROGRAM_OF[name] ?? name) : name;
}

function runPackage(call: Call, args: readonly string[], asShell = false): void {
  const spec = call.name === 'pnpm' ? 'c|shell-mode package= F|filter=' : `p= w= ${OPTIONS}`;
  const options = parseOptions(args, spec, { stopAtOperand: true, exact: true });
  const [program, ...rest] = options.operands;
  const text = asShell || options.has('shell-mode') ? options.operands.join(' ') : options.value('call');
  if (text !== undefined) call.shell(text);
  else if (program === undefined) call.opaque();
  else call.run([/^[./]/.test(program) ? program : programOfPackage(program), ...rest.slice(Number(rest[0] === '--'))]);
}

/** A command for another package of the workspace runs in a folder that is not known. */
function placeOf(call: Call, options: Options): Call {
  return call.in(options.has('workspace', 'F') ? unknown('a workspace') : (options.value('C') ?? '.'));
}

const manager: Program = (outer) => {
  const spec = outer.name === 'npm' ? OPTIONS.replace('workspace=', 'w|workspace=') : OPTIONS;
  const leading = leadingOptions(outer.args, spec);
  const [verb = '', ...rest] = leading.operands;
  const call = placeOf(outer, leading);
  if (isOneOf(verb, 'exec x dlx')) runPackage(call, rest, call.name === 'bun' && verb === 'exec');
  else if (call.name === 'yarn' && isOneOf(verb, 'workspace global npm')) yarnGroup(call, verb, rest);
  else if (call.name === 'bun' && (leading.has('e', 'eval', 'p', 'print') || /\.[cm]?[jt]sx?$/.test(verb))) {
    call.run(['node', ...call.args]);
  } else if (call.name !== 'npm' && isOneOf(verb === 'run' ? (rest[0] ?? '') : verb, WELL_KNOWN)) {
    call.run(verb === 'run' ? rest : leading.operands);
    call.opaque();
  } else {
    const options = parseOptions(outer.args, spec, { exact: true });
    subcommand(placeOf(outer, options), options, destinationOf(outer.in(options.value('C') ?? '.'), options));
  }
};

function yarnGroup(call: Call, group: string, rest: readonly string[]): void {
  const { operands } = parseOptions(rest.slice(Number(group === 'workspace')), OPTIONS, { exact: true });
  byVerb(call, VERBS, operands, {
    changes: group === 'global',
    into: group === 'workspace' ? project(call, '.', rest.slice(0, 1)) : undefined,
  });
}

function subcommand(call: Call, options: Options, into: Destination | undefined): void {
  const operands = options.operands.filter((word, index) => index === 0 || !/^(?:true|false)$/.test(word));
  const [verb = '', detail = ''] = operands;
  const simulates = options.has('dry-run') && options.value('dry-run') !== 'false' && options.dashesAt === undefined;
  const lockfile =
    isOneOf(verb, FROM_LOCKFILE) || (verb === '' && call.name === 'yarn' && !options.has('v', 'version'));
  const changing = lockfile || isOneOf(verb, `${VERBS.installs} ${VERBS.changes} ${VERBS.publishes} audit`);
  if (changing && (simulates || options.has('h'))) return;
  if (lockfile) installs(call, into);
  else if (verb === 'audit' && (detail === 'fix' || options.has('fix'))) changesPackages(call, 'audit fix', [], into);
  else if (verb === 'dist-tag' && /^(?:add|rm)$/.test(detail)) byVerb(call, { publishes: verb }, operands);
  else if (editsManifest(verb, detail)) {
    call.write('package.json');
    call.opaque();
  } else if (verb !== '' || options.given.length === 0) {
    byVerb(call, VERBS, operands, { changes: isGlobal(options), into });
  }
  const folder = { bin: '/node_modules/.bin', root: '/node_modules', prefix: '' }[verb];
  if (typeof folder === 'string' && call.cwd && !options.has('g')) call.print(`${call.cwd}${folder}\n`);
}

function isGlobal(options: Options): boolean {
  return options.has('g') || options.value('location') === 'global';
}

function destinationOf(call: Call, options: Options): Destination | undefined {
  if (isOneOf(options.operands[0] ?? '', 'link ln unlink self-update')) return undefined;
  // The call already stands in the folder that --prefix names.
  if (isGlobal(options)) return call.name === 'npm' && options.has('C') ? destination(call, '.', 'folder') : undefined;
  const keepsManifest = isOneOf(call.name, 'npm bun') && (options.negated('save') || options.value('save') === 'false');
  if (keepsManifest) return destination(call, 'node_modules', 'environment');
  if (call.name === 'pnpm' && options.has('w', 'workspace-root'))
    return project(call, call.world.git.checkoutOf(call.cwd ?? '/'));
  return project(
    call,
    '.',
    options.has('r', 'recursive', 'workspaces', 'ws') ? ['*'] : options.values('workspace', 'F'),
  );
}

function editsManifest(verb: string, detail: string): boolean {
  if (verb === 'pkg') return /^(?:set|delete|fix)$/.test(detail);
  return verb === 'init' ? detail === '' : verb === 'version' && detail !== '';
}

export const NODE_MANAGERS: Programs = {
  'npm pnpm yarn yarnpkg bun cnpm': manager,
  'npx pnpx bunx': (call) => runPackage(call, call.args),
  corepack: (call) =>
    /^(?:npm|npx|pnpm|yarn)\b/.test(call.args[0] ?? '') ? runPackage(call, call.args) : call.opaque(),
};
