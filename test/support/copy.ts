import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchRepo } from './scratch';

/** Like a fresh clone of this project, but with what is not committed yet too. */
export function freshCopy() {
  const { root, git } = scratchRepo({}, { commit: false });
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(root, file));
  git('add', '-A');
  git('commit', '-qm', 'Today');
  return root;
}

/** Lets npm under a throwaway home find this machine's registry and cache. */
export function npmEnvironment() {
  const setting = (key) => execFileSync('npm', ['config', 'get', key], { encoding: 'utf8' }).trim();
  const network = Object.entries(process.env).filter(([name]) => /^(\w+_proxy|NODE_EXTRA_CA_CERTS)$/i.test(name));
  return {
    ...Object.fromEntries(network),
    no_proxy: '127.0.0.1',
    npm_config_registry: setting('registry'),
    npm_config_cache: setting('cache'),
    npm_config_prefer_offline: 'true',
  };
}
