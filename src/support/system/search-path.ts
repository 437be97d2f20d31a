import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

/** Every program of one of these names, in the order in which a shell would try them. */
export function programsOnPath(...names: string[]): string[] {
  // Windows allows quotes around an entry.
  const folders = (process.env.PATH ?? '').split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return folders.flatMap((folder) => (folder ? names.map((name) => resolve(folder, name)) : [])).filter(isProgram);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
