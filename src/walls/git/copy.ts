// Git changes a branch or a setting by renaming a file into its folder, and a folder is open for all its names or for
// none. So commands get a copy of those few parts of .git, and what they may change is carried over from outside.
import { tryGit } from '../../git/run';
import { readSealed, writeSealed } from '../../state/sealed';

/** Which of a command's changes are carried over. Branches go by their short names. */
export interface RefRights {
  own?: string;
  /** Those that the rules have just let a call move or make, and those that they have let it delete. */
  named?: string[];
  removable?: string[];
  tags?: boolean;
  /** The call may delete refs, as git fetch --prune does, which rewrites packed-refs. */
  prunes?: boolean;
}

interface CopyState {
  commonDir: string;
  rights: RefRights;
  /** The folders of refs that are copied. */
  folders: string[];
  /** Their loose refs, as both sides last had them. */
  refs: Record<string, string>;
  /** The folders within those, and a signature of them all, by which most calls see that nothing has moved. */
  watched: string[];
  stamp: string;
  /** Signatures of the real file and of its copy. */
  config: string;
  packed: string;
  /** What was not carried over, until the agent is told. */
  news: string[];
}

export interface Copy extends CopyState {
  folder: string;
}

export function readCopy(folder: string): Copy | undefined {
  const state = readSealed<CopyState>(`${folder}/state.json`);
  return state && { ...state, folder };
}

export function newCopy(folder: string, commonDir: string): Copy {
  const empty = { rights: {}, folders: [], refs: {}, watched: [], stamp: '', config: '', packed: '', news: [] };
  return { folder, commonDir, ...empty };
}

export function saveCopy({ folder, ...state }: Copy): void {
  writeSealed(`${folder}/state.json`, state);
}

/** Stands in the place of the common git folder. */
export function viewOf({ folder }: Pick<Copy, 'folder'>): string {
  return `${folder}/view`;
}

/** On the real repository, without its hooks: they have run inside. Says whether it worked. */
export function gitOutside({ commonDir }: Copy, args: readonly string[]): boolean {
  return tryGit(commonDir, [`--git-dir=${commonDir}`, '-c', 'core.hooksPath=/dev/null', ...args]) !== undefined;
}

export function mayMove({ own, named = [], tags }: RefRights, ref: string): boolean {
  if (ref.startsWith('refs/tags/')) return tags === true;
  return [own, ...named].some((name) => name !== undefined && ref === `refs/heads/${name}`);
}

export function mayRemove({ removable = [], tags }: RefRights, ref: string): boolean {
  return ref.startsWith('refs/tags/') ? tags === true : removable.some((name) => ref === `refs/heads/${name}`);
}
