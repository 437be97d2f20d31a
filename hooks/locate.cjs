// A quick and generous first look at who is acting. It must never miss a managed session; src/guard/identity.ts decides.
const { existsSync, readdirSync, readFileSync, realpathSync } = require('node:fs');
const { dirname, isAbsolute, resolve } = require('node:path');

/**
 * One of our own slash commands, which works in a session that has no role yet.
 * @param {Record<string, unknown>} payload
 */
function isOrder(payload) {
  return /^mault:(zone|allow|resume|init)$/.test(String(payload.command_name));
}
exports.isOrder = isOrder;

/** @typedef {{ root: string, gitDir: string, commonDir: string }} Checkout */

/**
 * @param {Record<string, unknown>} payload
 * @returns {{ isOutsider: boolean, home?: string } | undefined} undefined for a session that is surely unmanaged
 */
exports.locate = (payload) => {
  const { env } = process;
  const text = (/** @type {string} */ key) => (typeof payload[key] === 'string' && payload[key]) || undefined;
  if (env.MAULT_SESSION || isOrder(payload)) return { isOutsider: false };
  const cwd = text('cwd') ?? '.';
  const project = env.CLAUDE_PROJECT_DIR || cwd;
  const session = text('session_id') ?? env.CLAUDE_CODE_SESSION_ID;
  const keys = [
    session,
    text('agent_id') && `${session ?? 'unnamed'}-${text('agent_id')}`,
    env.CLAUDE_PID && `pid-${env.CLAUDE_PID}`,
  ];
  const checkouts = [...new Set([project, cwd])].flatMap((folder) => checkoutAround(folder) ?? []);
  const isKnown = (/** @type {Checkout} */ { root, gitDir, commonDir }) =>
    existsSync(`${root}/.mault/current-task.json`) ||
    isTied(commonDir, keys) ||
    (!session && existsSync(`${gitDir}/mault/owner.json`));
  if (checkouts.some(isKnown) || existsSync(`${project}/.mault/current-task.json`)) return { isOutsider: false };
  // A deleted worktree or a renamed repository: its record is in a folder beside where it was.
  const home = existsSync(`${project}/.`)
    ? undefined
    : neighboursOf(project).find((folder) => isTied(`${folder}/.git`, [session]));
  if (home) return { isOutsider: false, home };
  return checkouts[0] && byPolicy(checkouts[0], text('agent_type') ?? env.MAULT_AGENT);
};

/**
 * Reads the policy as mere text, since parsing it would cost more than all the rest.
 * @param {Checkout} checkout
 * @param {string | undefined} agent
 */
function byPolicy({ root, commonDir }, agent) {
  // A bare repository has no checkout above its git folder; the worktree's own copy then stands for the policy.
  const folders = /[\\/]\.git$/.test(commonDir) && dirname(commonDir) !== root ? [dirname(commonDir), root] : [root];
  const path = folders.map((folder) => `${folder}/.mault/policy.yaml`).find(existsSync);
  if (!path) return undefined;
  const policy = read(path)
    .replace(/\0|(^|\s)#.*/g, '')
    .toLowerCase();
  const name = agent?.trim().toLowerCase();
  // An agent from a plugin arrives as plugin:name.
  const spellings = name ? [name, name.slice(name.lastIndexOf(':') + 1)] : [];
  if (name?.startsWith('mault:') || spellings.some((one) => mayName(policy, one))) return { isOutsider: false };
  return /enforcedeclaredtools["']?\s*:(?!\s*false)/.test(policy) ? { isOutsider: true } : undefined;
}

/**
 * Whether some word after an `agents:` key could be a pattern for this name.
 * @param {string} policy
 * @param {string} name
 */
function mayName(policy, name) {
  return policy
    .split(/\bagents["']?\s*:/)
    .slice(1)
    .some((rest) => {
      const list = rest.split(/[\w"'-]+:(?:\s|$)/)[0] ?? '';
      return list
        .split(/[\s,[\]{}"']+/)
        .some((word) =>
          word.includes('*') ? name.startsWith(word.slice(0, word.indexOf('*'))) : name.split(' ')[0] === word,
        );
    });
}

/**
 * @param {string} commonDir
 * @param {(string | undefined)[]} keys
 */
function isTied(commonDir, keys) {
  const hosts = `${commonDir}/mault/hosts`;
  // An id that is no plain file name is stored under another; the bundle knows which.
  return (
    existsSync(hosts) && keys.some((key) => key && (!/^\w[\w-]{0,99}$/.test(key) || existsSync(`${hosts}/${key}`)))
  );
}

/**
 * @param {string} folder
 * @returns {Checkout | undefined}
 */
function checkoutAround(folder) {
  for (let root = physical(folder); root; root = dirname(root) === root ? '' : dirname(root)) {
    const marker = `${root}/.git`;
    if (existsSync(`${marker}/HEAD`)) return { root, gitDir: marker, commonDir: marker };
    if (!existsSync(marker)) continue;
    const gitDir = resolve(root, /^gitdir: (.*)/.exec(read(marker))?.[1] ?? '.git');
    return { root, gitDir, commonDir: resolve(gitDir, read(`${gitDir}/commondir`).trim()) };
  }
  return undefined;
}

exports.checkoutAround = checkoutAround;

/** @param {string} folder */
function physical(folder) {
  try {
    return realpathSync.native(folder);
  } catch {
    return isAbsolute(folder) ? folder : '';
  }
}

/** @param {string} folder */
function neighboursOf(folder) {
  let above = dirname(folder);
  while (!existsSync(above) && dirname(above) !== above) above = dirname(above);
  try {
    return readdirSync(above).map((name) => `${above}/${name}`);
  } catch {
    return [];
  }
}

/** @param {string} path */
function read(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
