import { name } from '../../../package.json';
import { dependsOn, readPackageJson } from '../../ready/manifest';
import type { Project } from '../../ready/project';
import { type PackageManager, packageManagerOf } from '../../ready/stacks/node';

/** How a clean machine gets to run mault in this project. */
export interface Invocation {
  /** Set when the project's own dependencies provide mault. */
  manager?: PackageManager;
  /** Undefined when the project does not say where mault comes from. */
  install?: string[];
  command: string;
}

export const COMMANDS = {
  npm: 'npx --no-install mault',
  pnpm: 'pnpm exec mault',
  yarn: 'yarn run mault',
  bun: 'bun run mault',
  itself: 'node bin/mault',
};

export function invocationFor(project: Project): Invocation {
  const packageJson = readPackageJson(project.text('package.json'));
  const isItself = packageJson.name === name;
  if (!isItself && !dependsOn(packageJson, name)) return { command: 'mault' };
  const manager = packageManagerOf(project, 'package.json');
  return { manager, install: installCommands(project, manager), command: COMMANDS[isItself ? 'itself' : manager] };
}

export function installCommands({ files }: Project, manager: PackageManager): string[] {
  if (manager === 'npm') return [files.includes('package-lock.json') ? 'npm ci' : 'npm install --no-package-lock'];
  const enable = manager === 'bun' ? 'npm install --global bun' : 'corepack enable';
  const isModernYarn = manager === 'yarn' && files.includes('.yarnrc.yml');
  return [enable, `${manager} install ${isModernYarn ? '--immutable' : '--frozen-lockfile'}`];
}
