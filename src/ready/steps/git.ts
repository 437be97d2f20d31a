import { posix } from 'node:path';
import { listSome } from '../../support/text';
import { matching } from '../project';
import { perStack } from '../stacks/detect';
import type { Output } from '../stacks/stack';
import { type Evidence, found, gap, type Step, type Subject } from '../step';

const SECRETS_FILE: Output = { pattern: '.env', samples: ['.env'] };
const NEVER_TRACKED = /(^|\/)(node_modules|__pycache__|\.venv|\.gradle|target\/(debug|classes)|obj\/Debug)\//;

export const gitStep: Step = {
  name: 'git',
  aliases: ['gitignore'],
  title: 'Git and .gitignore',
  level: 1,
  inspect(subject) {
    const { isRepository, tracked } = subject.project;
    const repository = isRepository ? found('this is a git repository') : gap('this folder is not a git repository');
    const [stray] = matching([...tracked], NEVER_TRACKED);
    const strays = stray ? [gap('is installed or built, yet git tracks it', stray)] : [];
    return [repository, inspectIgnores(subject), ...strays];
  },
  instructions: ({ project, stacks }) => [
    ...(project.isRepository ? [] : ['Run git init.']),
    'Make .gitignore cover .env and .env.*, with !.env.example after them. Keep the lines that it already has.',
    ...perStack(
      stacks,
      ({ stack, manifests }) => {
        const patterns = stack.outputs(project, manifests[0] ?? 'none').map(({ pattern }) => pattern);
        return `ignore ${patterns.join(', ')} and any other build or coverage output.`;
      },
      'Ignore installed dependencies and build output.',
    ),
    'Untrack anything of these kinds with git rm -r --cached, which leaves the files on disk. Then commit.',
  ],
};

function inspectIgnores({ project, stacks }: Subject): Evidence {
  const [file] = matching(project.files, /(^|\/)\.gitignore$/);
  if (!file) return gap('there is no .gitignore');
  const wanted = [{ output: SECRETS_FILE, folder: '.' }];
  for (const { stack, manifests } of stacks) {
    for (const manifest of manifests.length > 0 ? outermost(manifests) : ['none']) {
      const folder = posix.dirname(manifest).replace(/[^/]*\.xcodeproj$/, '.');
      wanted.push(...stack.outputs(project, manifest).map((output) => ({ output, folder })));
    }
  }
  const missed = wanted.filter(({ output, folder }) => {
    return !output.samples.some((sample) => project.ignores(posix.join(folder, sample)));
  });
  const names = (some: typeof wanted) => {
    return listSome([...new Set(some.map(({ output, folder }) => posix.join(folder, output.pattern)))], 8);
  };
  return missed.length > 0 ? gap(`does not ignore ${names(missed)}`, file) : found(`ignores ${names(wanted)}`, file);
}

/** The members of a workspace usually build into the workspace's folder, not their own. */
function outermost(manifests: string[]): string[] {
  const folders = manifests.map((manifest) => posix.dirname(manifest));
  const holds = (outer: string, inner: string) => outer !== inner && (outer === '.' || inner.startsWith(`${outer}/`));
  return manifests.filter((manifest) => !folders.some((folder) => holds(folder, posix.dirname(manifest))));
}
