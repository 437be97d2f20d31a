// Node starts a program by copying itself, which takes longer than most of git's commands do. A small shell does not.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');

const { spawn, spawnSync } = childProcess;
const gitOn = (path = '') =>
  path
    .split(':')
    .map((folder) => `${folder}/git`)
    .find(fs.existsSync);
const REAL_GIT = gitOn(process.env.PATH);
const TEMPORARY = tmpdir();
/** The shell cannot end a command. A limit this long only guards against a hang. */
const LONG_MS = 10_000;
const quote = (word) => `'${String(word).replaceAll("'", "'\\''")}'`;

let shell;

function startShell() {
  const folder = fs.mkdtempSync(`${TEMPORARY}/mault-test-git-`);
  spawnSync('mkfifo', [`${folder}/orders`, `${folder}/codes`], { env: { PATH: '/usr/bin:/bin' } });
  const line = 'env -i /bin/sh <"$0/orders" >"$0/codes"; rm -rf "$0"';
  spawn('/bin/sh', ['-c', line, folder], { cwd: '/', env: { PATH: '/usr/bin:/bin' }, stdio: 'ignore' }).unref();
  return { folder, orders: fs.openSync(`${folder}/orders`, 'w'), codes: fs.openSync(`${folder}/codes`, 'r') };
}

/** As spawnSync('git', args, options). A git that a test has replaced, or must be ended in time, is left to Node. */
function spawnGit(args, options = {}) {
  const { cwd = '/', env = process.env, input, timeout = LONG_MS, encoding } = options;
  const settings = Object.entries(env).filter(([, value]) => value !== undefined);
  const isPlain =
    gitOn(env.PATH) === REAL_GIT &&
    timeout >= LONG_MS &&
    (options.cwd ? fs.existsSync(cwd) : args[0] === '-C' && args[1].startsWith('/')) &&
    settings.every(([name]) => /^[a-z_]\w*$/i.test(name)) &&
    !args.some((word) => word.includes('\0')) &&
    args.join(' ').length < 100_000;
  if (!isPlain) return spawnSync('git', args, options);
  shell ??= startShell();
  const [stdin, stdout, stderr] = ['in', 'out', 'err'].map((name) => `${shell.folder}/${name}`);
  if (input !== undefined) fs.writeFileSync(stdin, input);
  const command = [...settings.map(([name, value]) => `${name}=${quote(value)}`), ...[REAL_GIT, ...args].map(quote)];
  const streams = `<${quote(input === undefined ? '/dev/null' : stdin)} >${quote(stdout)} 2>${quote(stderr)}`;
  fs.writeFileSync(shell.orders, `cd ${quote(cwd)}; ${command.join(' ')} ${streams}; echo $?\n`);
  const answer = Buffer.alloc(8);
  const status = Number.parseInt(answer.toString('latin1', 0, fs.readSync(shell.codes, answer)), 10);
  return { status, stdout: take(stdout, encoding), stderr: take(stderr, encoding) };
}

/** Removed, since a file that is cut short and written again is flushed to the disk. */
function take(path, encoding) {
  const content = fs.readFileSync(path, encoding);
  fs.unlinkSync(path);
  return content;
}

exports.useShellForGit = () => {
  childProcess.spawnSync = (program, args, options) =>
    program === 'git' ? spawnGit(args, options) : spawnSync(program, args, options);
};
