// More zone or budget for a task or a session: the same arithmetic wherever its zone is kept.
import { Problem } from '../support/problem';
import { plural } from '../support/text';
import { globs } from './fields';
import { zonesOverlap } from './overlap';
import type { Policy } from './policy';
import type { Budget, Task } from './task';
import { fixedPart, normalizeGlob, Zone } from './zone';

export interface Wish {
  /** Added to the zone. */
  zone?: string[];
  /** New limits. */
  budget?: Budget;
  /** For the record: what lets them in is their manifest, in `zone`. */
  packages?: string[];
}

export type Bounds = Pick<Task, 'zone' | 'budget'>;

/** Globs as typed, in their one spelling. */
function validGlobs(typed: readonly string[]): string[] {
  const zone = typed.flatMap((text) => {
    const { data } = globs.safeParse(text);
    if (data?.length) return data;
    const cure = "Give a glob relative to the checkout's root, with no ..: src/cart/**";
    throw new Problem(`"${text}" is not a zone`, cure);
  });
  return [...new Set(zone)];
}

export function validZone(typed: readonly string[]): string[] {
  const zone = validGlobs(typed);
  if (zonesOverlap(zone, ['**'])) return zone;
  throw new Problem('that zone holds no path', 'Give a glob that adds paths, such as "src/cart/**".');
}

/** Throws for a wish that no zone could fulfil. */
export function validWish({ zone, ...rest }: Wish, { safety }: Policy): Wish {
  const added = zone && validGlobs(zone);
  const guarded = new Zone([...safety.guarded.filter((glob) => !/^!?\s*[~/]/.test(glob)), '.git'].map(normalizeGlob));
  for (const glob of added ?? []) {
    if (glob.startsWith('!'))
      throw new Problem(`${glob} takes paths away, and a grant only adds`, 'Set the whole zone anew instead.');
    if (guarded.has(fixedPart(glob)))
      throw new Problem(`${glob} is guarded, and no zone opens it`, 'Change it yourself, or start the supervisor.');
  }
  return { ...rest, zone: added };
}

export function widened(bounds: Bounds, { zone: added = [], budget }: Wish): Bounds {
  return {
    zone: added.length > 0 ? widenedZone(bounds.zone ?? [], added) : bounds.zone,
    budget: budget
      ? { files: budget.files ?? bounds.budget?.files, loc: budget.loc ?? bounds.budget?.loc }
      : bounds.budget,
  };
}

/** A `!` subtracts wherever it stands, so one goes when it is granted by name, and nothing is granted from under one. */
function widenedZone(zone: readonly string[], added: readonly string[]): string[] {
  const plain = (glob: string) => glob.replace(/\/\*\*$/, '');
  const kept = zone.filter((glob) => !added.some((one) => `!${plain(one)}` === plain(glob)));
  for (const glob of added) {
    const cut = kept.find((one) => one.startsWith('!') && !zonesOverlap([glob, one], ['**']));
    if (cut) throw new Problem(`the zone leaves out ${cut.slice(1)}, ${glob} included`, `Grant ${cut.slice(1)} whole.`);
  }
  return [...new Set([...kept, ...added])];
}

/** The globs of `before` that hold a path which `after` does not, and the cuts that are new. */
export function takenAway(before: readonly string[], after: readonly string[]): string[] {
  const isCut = (glob: string) => glob.startsWith('!');
  const kept = after.filter((glob) => !isCut(glob)).map((glob) => `!${glob}`);
  const lost = before.filter((glob) => !isCut(glob) && zonesOverlap([glob, ...before.filter(isCut), ...kept], ['**']));
  const cuts = after.filter((glob) => isCut(glob) && !before.includes(glob)).map((glob) => glob.slice(1));
  return [...lost, ...cuts.filter((glob) => zonesOverlap([glob], before))];
}

/** "5 files and 200 lines" */
export function describeBudget({ files, loc }: Budget = {}): string {
  return [files === undefined ? [] : plural(files, 'file'), loc === undefined ? [] : plural(loc, 'line')]
    .flat()
    .join(' and ');
}

/** "docs/guide.md; a budget of 8 files" */
export function describeWish({ zone = [], budget, packages = [] }: Wish): string {
  return [
    packages.length > 0 && `the package${packages.length > 1 ? 's' : ''} ${packages.join(', ')}`,
    zone.join(', '),
    budget && `a budget of ${describeBudget(budget)}`,
  ]
    .filter(Boolean)
    .join('; ');
}
