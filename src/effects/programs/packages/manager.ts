import { listSome } from '../../../support/text';
import type { Destination } from '../../effect';
import { type Call, shown } from '../program';

export function isOneOf(word: string, list: string): boolean {
  return list.split(/\s+/).includes(word);
}

/** Undefined when the folder is not given or cannot be known. */
export function destination(
  call: Call,
  folder: string | undefined,
  is: 'environment' | 'folder',
): Destination | undefined {
  const path = folder ? call.resolve(folder) : undefined;
  return path === undefined ? undefined : { path, is };
}

/** It installs what a lockfile or requirements file lists. */
export function installs(call: Call, into?: Destination): void {
  const checkout = call.cwd && call.world.git.checkoutOf(call.cwd);
  call.emit({ kind: 'action', action: 'package.install', what: `install packages with ${call.name}`, checkout, into });
  call.opaque();
}

/** It changes which packages the project or the machine has. */
export function changesPackages(call: Call, verb: string, packages: readonly string[], into?: Destination): void {
  const named = packages.length > 0 ? ` ${listSome(packages.map(shown), 3)}` : '';
  call.emit({
    kind: 'action',
    action: 'package.add',
    what: `add, remove or upgrade packages (${call.name} ${verb}${named})`,
    packages: packages.map(shown),
    into,
  });
  call.opaque();
}

export function publishes(call: Call, verb: string): void {
  call.emit({
    kind: 'action',
    action: 'package.publish',
    what: `change what a registry offers (${call.name} ${verb})`,
  });
  call.opaque();
}

/** Subcommands by what they do, as lists of words. Any other is opaque. */
export interface Verbs {
  /** Installs from the lockfile, or adds the packages that it is given. */
  installs?: string;
  changes?: string;
  publishes?: string;
  reads?: string;
}

interface Installing {
  /** Turns an install into a change, as --global or --upgrade do. */
  changes?: boolean;
  /** Left out when the packages may land anywhere on the machine. */
  into?: Destination;
}

export function byVerb(
  call: Call,
  verbs: Verbs,
  [verb = '', ...packages]: readonly string[],
  { changes, into }: Installing = {},
): void {
  const among = (list = '') => verb !== '' && isOneOf(verb, list);
  if (among(verbs.installs) && packages.length === 0 && !changes) installs(call, into);
  else if (among(verbs.installs) || among(verbs.changes)) changesPackages(call, verb, packages, into);
  else if (among(verbs.publishes)) publishes(call, verb);
  else if (!among(verbs.reads)) call.opaque();
}
