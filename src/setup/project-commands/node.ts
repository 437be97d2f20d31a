import { readPackageJson } from '../../ready/manifest';
import { packageManagerOf } from '../../ready/stacks/node';
import { installCommands } from '../ci/invocation';
import type { Commands, StackFolder } from './stack-folder';

export function nodeCommands({ project, manifest, has, text }: StackFolder): Commands {
  const { scripts, dependencies, devDependencies } = readPackageJson(text('package.json'));
  const manager = packageManagerOf(project, manifest);
  const isWorkspace = has('pnpm-workspace.yaml') || /"workspaces"\s*:/.test(text('package.json'));
  const hasTests = (script = '') => script !== '' && !script.includes('no test specified');
  const isMemberTested = () =>
    project.own.some(
      (file) => file.endsWith('/package.json') && hasTests(readPackageJson(project.text(file)).scripts.test),
    );
  const ofMembers = {
    npm: 'npm test --workspaces --if-present',
    pnpm: 'pnpm --recursive test',
    yarn: has('.yarnrc.yml') ? 'yarn workspaces foreach --all run test' : 'yarn workspaces run test',
    bun: "bun run --filter '*' test",
  };
  const own = manager === 'bun' ? 'bun run test' : `${manager} test`;
  const files = ['package-lock.json', '.yarnrc.yml'].filter(has);
  const isLocked = manager === 'npm' || ['pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'].some(has);
  const unlocked = { npm: '', pnpm: '--no-lockfile', yarn: '--no-lockfile', bun: '--no-save' };
  const install = isLocked
    ? installCommands({ ...project, files }, manager).at(-1)
    : `${manager} install ${unlocked[manager]}`;
  return {
    test: hasTests(scripts.test) ? own : isWorkspace && isMemberTested() ? ofMembers[manager] : undefined,
    install: isWorkspace || Object.keys({ ...dependencies, ...devDependencies }).length > 0 ? install : undefined,
  };
}
