// Detectors that judge a file by its path.
import { nameOf } from '../../support/paths';
import { folderOf } from '../code/kinds';
import type { SourceFile } from '../code/source-file';
import type { Pattern } from '../rulebook/model';
import { aboutPath, type FileDetector, type Run } from './detector';

export const tempFiles: FileDetector = (file, { rulebook, matcher }) => {
  const [{ path }, { patterns, strict }] = [file, rulebook.detectors.tempFiles];
  if (!matcher.matches(patterns, path) || (!strict && isKeptOnPurpose(file))) return [];
  const message = `${nameOf(path)} looks like a temporary file; left in the tree, it gets mistaken for real work.`;
  return [
    aboutPath(path, { rule: 'temp-file', message, fix: 'Delete it, give it a lasting name, or add it to .gitignore.' }),
  ];
};

/** A test's input, a database's dump, a picture, or code about temperatures or about temporary files. */
function isKeptOnPurpose({ path, text, isSkipped }: SourceFile): boolean {
  if (/\.(?:bak|backup)$/.test(path) && isSkipped) return true;
  if (/(?:^|\/)te?mp_[^/]*\.\w+$/.test(path) && !/\.(?:tmp|bak|old|orig)$/.test(path))
    return /\.(?:png|svg|jpe?g)$|_files?\.\w+$|sensor|humi/i.test(nameOf(path)) || /temperat|celsius/i.test(text);
  return /\.(?:orig|old|bak|rej|tmp)$/.test(path) && /(?:^|\/)(?:_*fixtures_*|testdata)\//.test(path);
}

export const directoryReinforcement: FileDetector = ({ path }, run) => {
  const rules = run.rulebook.detectors.directoryReinforcement.rules.filter(({ files }) =>
    run.matcher.matches(files, path),
  );
  const [first] = rules;
  // userService.test.ts may match a rule for services and one for tests, and cannot obey both.
  if (!first || rules.some(({ folders }) => isUnder(path, folders, run))) return [];
  const expected = first.folders.map(({ text }) => (text === '.' ? 'the top folder' : `${text}/`)).join(' or ');
  const message = `${nameOf(path)} belongs in ${expected}${first.reason ? `: ${first.reason}` : ', where readers will look for it.'}`;
  return [
    aboutPath(path, { rule: 'misplaced-file', message, fix: `Move it to ${expected} and update what imports it.` }),
  ];
};

function isUnder(path: string, folders: Pattern[], run: Run): boolean {
  const folder = folderOf(path);
  if (run.matcher.matches(folders, folder)) return true;
  return folder.includes('/') && isUnder(folder, folders, run);
}
