import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { fieldsOf, tryGit } from '../git/run';
import { realDisk } from '../support/disk';
import { readText } from '../support/files';

/** A folder as the next commit would hold it. Paths are relative, with forward slashes. */
export interface Project {
  root: string;
  isRepository: boolean;
  /** Everything that git tracks or would add, shallowest first. */
  files: string[];
  /** The files that are the project's own work, so without dependencies, samples and fixtures. */
  own: string[];
  tracked: Set<string>;
  /** Empty for what is missing, unreadable, binary or huge. */
  text(file: string): string;
  /** By the .gitignore files alone: a personal exclude list does not reach another clone. */
  ignores(path: string): boolean;
}

const MAX_TEXT_BYTES = 2 * 1024 * 1024;
const MAX_WALKED_FILES = 100_000;
const INSTALLED = /(^|\/)(\.git|\.mault|node_modules|\.?venv|site-packages|__pycache__|\.tox|\.build|Pods)(\/|$)/;
const COPIED_IN = /(^|\/)(vendor|third[_-]?party|_*fixtures_*|testdata|\.devcontainer)\//i;
// Only near the top, since com/example/ and the like are ordinary package names.
const SAMPLES_OR_OUTPUT = /^([^/]+\/)?(examples|samples|docs?|dist|build|target|obj)\/|^(example|sample)\//i;

export function openProject(root: string): Project {
  const text = (file: string) => textOf(join(root, file));
  const ignores = ignoreRules(text);
  const isRepository = realDisk.kind(join(root, '.git')) !== undefined && listed(root, '--cached') !== undefined;
  const tracked = new Set(isRepository ? listed(root, '--cached') : []);
  const others = isRepository ? (listed(root, '--others', '--exclude-standard') ?? []) : walk(root, ignores);
  const present = [...tracked].filter((file) => realDisk.kind(join(root, file)));
  const files = [...present, ...others.filter((file) => !INSTALLED.test(file))].sort(byDepth);
  const own = files.filter((file) => !INSTALLED.test(file) && !COPIED_IN.test(file) && !isSampleOrOutput(file));
  return { root, isRepository, files, own, tracked, text, ignores };
}

export function matching(files: readonly string[], pattern: RegExp): string[] {
  return files.filter((file) => pattern.test(file));
}

function isSampleOrOutput(file: string): boolean {
  return SAMPLES_OR_OUTPUT.test(file) && !/^(src|apps|packages|services)\//.test(file);
}

function byDepth(a: string, b: string): number {
  return a.split('/').length - b.split('/').length || (a < b ? -1 : 1);
}

function listed(root: string, ...flags: string[]): string[] | undefined {
  const output = tryGit(root, ['ls-files', '-z', ...flags]);
  return output === undefined ? undefined : fieldsOf(output);
}

function textOf(path: string): string {
  try {
    const stats = statSync(path);
    const text = stats.isFile() && stats.size <= MAX_TEXT_BYTES ? (readText(path) ?? '') : '';
    return text.includes('\0') ? '' : text;
  } catch {
    return '';
  }
}

function walk(root: string, ignores: Project['ignores']): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    if (files.length > MAX_WALKED_FILES) break;
    for (const name of realDisk.list(join(root, folder))) {
      const path = folder + name;
      const isFolder = realDisk.kind(join(root, path)) === 'folder';
      if (INSTALLED.test(path) || ignores(isFolder ? `${path}/` : path)) continue;
      if (isFolder) folders.push(`${path}/`);
      else files.push(path);
    }
  }
  return files;
}

function ignoreRules(text: Project['text']): Project['ignores'] {
  const byFolder = new Map<string, Ignore>();
  const rulesIn = (folder: string) => {
    const rules = byFolder.get(folder) ?? ignore({ allowRelativePaths: true }).add(text(`${folder}.gitignore`));
    byFolder.set(folder, rules);
    return rules;
  };
  // The nearest .gitignore with an opinion decides.
  return (path) => {
    for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
      const prefix = folder === '.' ? '' : `${folder}/`;
      const { ignored, unignored } = rulesIn(prefix).test(path.slice(prefix.length));
      if (ignored || unignored || prefix === '') return ignored;
    }
  };
}
