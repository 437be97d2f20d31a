import { installedHook, sharedHooks } from '../commit-hooks';
import { perStack } from '../stacks/detect';
import { advice, anyOf, found, gap, isGap, type Step } from '../step';

export const hooksStep: Step = {
  name: 'hooks',
  aliases: ['pre-commit', 'precommit'],
  title: 'Pre-commit hooks',
  level: 4,
  inspect({ project }) {
    const installed = installedHook(project);
    const shared = sharedHooks(project).filter(({ file }) => file !== installed?.file);
    const hooks = installed && !installed.isStub ? [installed, ...shared] : shared;
    const inspected = hooks.map(({ file, fault }) => [
      fault ? gap(fault, file) : found('runs checks before a commit', file),
    ]);
    const evidence = anyOf(inspected, 'there is no pre-commit hook');
    // A fresh clone has no hook yet, which says nothing against the project.
    return installed || evidence.some(isGap) ? evidence : [...evidence, advice('no hook is installed in this clone')];
  },
  instructions: ({ stacks }) => [
    'Run `mault init --ci`. It adds `mault check --staged` to the pre-commit hook and keeps what the hook already does.',
    `So that every clone gets the hook, keep it in the repository with ${
      stacks.some(({ stack }) => stack.id === 'node')
        ? 'husky (.husky/pre-commit)'
        : 'pre-commit (.pre-commit-config.yaml)'
    }, unless the project already uses another manager. Run \`mault init --ci\` again after installing one.`,
    ...perStack(
      stacks,
      ({ tools }) => `have the hook lint (${tools.lint}), and run \`${tools.test}\` if that takes only seconds.`,
      "Have the hook run the project's linter and its quick tests.",
    ),
    'Stage a faulty change, see the commit refused, and take the change out again.',
  ],
};
