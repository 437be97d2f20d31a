import { nameOf } from '../../support/paths';
import type { Import } from '../code/outline';

export interface Sources {
  files: ReadonlySet<string>;
  text(path: string): string;
}

/** Undefined for what lies outside the project; empty for an import that points into it and finds nothing. */
export type Resolve = (file: string, found: Pick<Import, 'module' | 'names'>) => string[] | undefined;

export function filesNamed({ files }: Sources, name: RegExp): string[] {
  return [...files].filter((file) => name.test(nameOf(file)));
}

/** The first of `paths` that exists, as a list of one or none. */
export function firstOf({ files }: Sources, paths: readonly string[]): string[] {
  const path = paths.find((one) => files.has(one));
  return path === undefined ? [] : [path];
}
