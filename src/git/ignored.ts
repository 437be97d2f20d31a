import { fieldsOf, runGit } from './run';

/** Git gives up at a path that lies in a submodule or beyond a link, so such a one must not take the others with it. */
export function ignoredAmong(root: string, paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  const input = paths.map((path) => `./${path}\0`).join('');
  const { status, stdout, stderr } = runGit(root, ['check-ignore', '-z', '--stdin'], { input });
  const [, submodule] = /is in submodule '(.+)'/.exec(stderr) ?? [];
  const isAtFault = (path: string) => stderr.includes(`'./${path}'`) || path.startsWith(`${submodule}/`);
  const rest = status > 1 ? paths.filter((path) => !isAtFault(path)) : paths;
  if (rest.length < paths.length) return ignoredAmong(root, rest);
  return fieldsOf(stdout.toString()).map((path) => path.slice('./'.length));
}
