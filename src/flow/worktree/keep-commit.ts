import { git, tryGit } from '../../git/run';

/** Gives a branch to a commit that no ref leads to, before the last thing that names it moves on. */
export function keepCommit(root: string, commit: string, leaving: readonly string[] = []): string[] {
  const refs = tryGit(root, ['for-each-ref', '--format=%(refname)', '--contains', commit])?.split('\n') ?? [];
  if (refs.some((ref) => ref !== '' && !leaving.includes(ref))) return [];
  const name = `mault/kept-${commit.slice(0, 10)}`;
  git(root, ['update-ref', `refs/heads/${name}`, commit]);
  return [`Commits that no branch would have held are kept on ${name}.`];
}
