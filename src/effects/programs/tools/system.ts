import { parseOptions } from '../../options';
import { readAll, writeAll } from '../operands';
import { type Program, type Programs, unknown } from '../program';

const openssl: Program = (call) => {
  const options = parseOptions(call.args, 'in= out= keyout=', { singleDash: true });
  readAll(call, options.values('in'));
  writeAll(call, options.values('out', 'keyout'));
  if (call.args[0] === 'rand') call.print('RANDOM\n');
};

const sqlite: Program = (call) => {
  const options = parseOptions(call.args, 'cmd= init= separator= newline= nullvalue=', { singleDash: true });
  const [database = ':memory:', ...statements] = options.operands;
  const typed = [...options.values('cmd'), ...statements, statements.length > 0 ? '' : (call.stdin?.text ?? '')].join(
    '\n',
  );
  const sql = typed.replace(/'[^']*'/g, "''");
  const changes =
    /(?:^|;)\s*(?:insert|update|delete|create|drop|alter|replace|vacuum|reindex|\.import|\.restore|\.read)\b/im;
  call.read(database);
  if (changes.test(sql) && database !== ':memory:' && !options.has('readonly')) call.write(database);
  for (const [, path = ''] of typed.matchAll(/^\s*\.(?:output|once|backup|save)\s+['"]?([^\s'"|]+)/gm)) {
    if (path !== 'stdout') call.write(path);
  }
  call.opaque();
};

const formatDevice: Program = (call) => {
  const { operands } = parseOptions(call.args, 't|type= L|label= b= o|offset= U=');
  writeAll(
    call,
    operands.filter((word) => !/^\d+$/.test(word)),
  );
};

const sshKeygen: Program = (call) => {
  const options = parseOptions(call.args, 'f= t= b= C= N= P= F= R= E=');
  if (options.has('y', 'e')) readAll(call, options.values('f'));
  else if (!options.has('l', 'F')) writeAll(call, options.values('f'));
  call.opaque();
};

const SETS_UP_SHELL =
  /^(?:init|env|shellenv|hook|export|activate|shell-init|completions?|docker-env|shell\.\w+|shell)$/;

/** Tools whose output is meant for `eval`: it only sets variables. */
const environmentTool: Program = (call) => {
  const [verb = ''] = call.args;
  if (SETS_UP_SHELL.test(verb) || /-init$/.test(verb) || /agent|dircolors|keychain|launch/.test(call.name))
    printsSettings(call);
  call.opaque();
};

export const printsSettings: Program = (call) => call.print(`: ${unknown('settings')}\n`);

const hookManager: Program = (call) => {
  if (call.args[0] === 'uninstall')
    call.emit({ kind: 'action', action: 'git.skip-hooks', what: `remove the git hooks with ${call.name} uninstall` });
  call.opaque();
};

export const SYSTEM_PROGRAMS: Programs = {
  'pre-commit prek husky lefthook': hookManager,
  'ssh-agent gpg-agent dircolors pyenv rbenv nodenv jenv goenv fnm nvm mise rtx asdf direnv': environmentTool,
  'starship zoxide opam minikube luarocks docker-machine keychain dbus-launch': environmentTool,
  'mkfs mke2fs mkswap wipefs blkdiscard': formatDevice,
  'ssh-keygen': sshKeygen,
  sqlite3: sqlite,
  openssl,
};
