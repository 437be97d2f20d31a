import { groupBy } from '../../support/group-by';
import { nameOf } from '../../support/paths';
import { plural } from '../../support/text';
import { folderOf } from '../code/kinds';
import { languageOf } from '../code/languages';
import type { Options } from '../rulebook/model';
import { aboutPath, type Hit, type Run, type TreeDetector } from './detector';

/** Folders that are lists by nature. */
const LIST_FOLDER = /(?:^|\/)(?:migrations|versions|locales?|i18n|fixtures|__fixtures__|testdata|icons)(?:\/|$)/;

const GROUP = 'Group the files that belong together into subfolders.';

export const overcrowdedFolders: TreeDetector = ({ files }, { rulebook, matcher }) => {
  const { targets, maxFiles } = rulebook.detectors.overcrowdedFolders;
  const counted = files.filter(
    (file) => isVisible(file) && (targets.length > 0 || (languageOf(file) && !LIST_FOLDER.test(file))),
  );
  return [...groupBy(counted, folderOf)].flatMap(([folder, { length: size }]) => {
    const limit =
      targets.length === 0 ? maxFiles : targets.findLast(({ path }) => matcher.matches([path], folder))?.maxFiles;
    if (limit === undefined || size <= limit) return [];
    const message = `The folder holds ${size} files, over the limit of ${limit}; nothing is easy to find in it.`;
    return [aboutPath(folder, { rule: 'overcrowded-folder', size, message, fix: GROUP })];
  });
};

export const flatArchitecture: TreeDetector = ({ files }, run) => {
  const visible = files.filter(isVisible);
  const folders = new Set(['.']);
  for (const file of visible) {
    for (let folder = folderOf(file); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
  }
  return run.rulebook.detectors.flatArchitecture.targets.flatMap((target) =>
    [...folders]
      .filter((folder) => run.matcher.matches([target.path], folder))
      .flatMap((root) => flatness(root, visible, target, run)),
  );
};

function flatness(
  root: string,
  files: string[],
  target: Options['flatArchitecture']['targets'][number],
  { matcher }: Run,
): Hit[] {
  const prefix = root === '.' ? '' : `${root}/`;
  const isExcluded = (file: string) =>
    [file, file.slice(prefix.length)].some((path) => matcher.matches(target.exclude, path));
  const inside = files
    .filter((file) => file.startsWith(prefix) && !isExcluded(file))
    .map((file) => file.slice(prefix.length));
  const size = inside.filter((file) => !file.includes('/')).length;
  const subfolders = new Set(inside.filter((file) => /^[^.][^/]*\//.test(file)).map((file) => file.split('/', 1)[0]))
    .size;
  const why = 'so its layout says nothing of its parts';
  if (size > target.maxRootFiles) {
    const message = `The folder has ${size} files at its top, over the limit of ${target.maxRootFiles}, ${why}.`;
    return [aboutPath(root, { rule: 'flat-architecture', size, message, fix: GROUP })];
  }
  // Fewer files than that cannot fill the subfolders.
  if (subfolders >= target.minSubdirs || inside.length < target.minSubdirs) return [];
  const message = `The folder has ${plural(subfolders, 'subfolder')}, fewer than the ${target.minSubdirs} asked for, ${why}.`;
  return [aboutPath(root, { rule: 'flat-architecture', size: target.minSubdirs - subfolders, message, fix: GROUP })];
}

function isVisible(file: string): boolean {
  return !/^(?:\.|__init__\.py$)/.test(nameOf(file));
}
