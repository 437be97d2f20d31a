import { tryGit } from './run';

export const MAULT_IDENTITY = {
  GIT_AUTHOR_NAME: 'mault',
  GIT_AUTHOR_EMAIL: 'mault@localhost',
  GIT_COMMITTER_NAME: 'mault',
  GIT_COMMITTER_EMAIL: 'mault@localhost',
};

/** The environment that lets a commit be made where git has not been told who its user is. */
export function identityIn(root: string): Record<string, string> {
  return tryGit(root, ['var', 'GIT_COMMITTER_IDENT']) === undefined ? MAULT_IDENTITY : {};
}
