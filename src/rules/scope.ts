import { isSolo, type Role } from '../policy/policy';
import { nameOfTask, type Task } from '../policy/task';
import { fixedPart, Zone } from '../policy/zone';
import { listSome } from '../support/text';
import type { Context } from './context';

/** The paths of its checkout that a role may change while it has this task. */
export class Scope {
  /** A path must lie in every zone of one group. */
  private readonly groups: Zone[][];
  private readonly starts: () => Zone;
  /** Its files under .mault/, which no wider glob reaches. */
  readonly notes: Zone;

  constructor(role: Role, task: Task | undefined, ignoreCase: boolean) {
    const zoneOf = (globs: readonly string[]) => new Zone(globs, ignoreCase);
    const code = codeGlobs(role);
    const assigned = task?.zone ? [zoneOf(task.zone)] : [];
    // A task gives its zone to a role that works by zones, and narrows any other.
    this.groups = role.zone && assigned.length > 0 ? [assigned, [zoneOf(code)]] : [[zoneOf(code), ...assigned]];
    const own = role.zone ? code.concat(task?.zone ?? []) : code;
    this.starts = () => zoneOf(own.filter((glob) => !glob.startsWith('!')).map(fixedPart));
    this.notes = zoneOf(role.write.filter(isNote));
  }

  has(path: string): boolean {
    return this.groups.some((zones) => zones.every((zone) => zone.has(path)));
  }

  reachesInto(folder: string): boolean {
    return this.groups.some((zones) => zones.every((zone) => zone.reachesInto(folder)));
  }

  coversTree(folder: string): boolean {
    return this.groups.some((zones) => zones.every((zone) => zone.coversTree(folder)));
  }

  /** The folder lies where the scope begins or deeper, not merely on the way to it. */
  surrounds(folder: string): boolean {
    return this.starts().has(folder) && this.reachesInto(folder);
  }
}

const scopes = new WeakMap<Context, Scope>();

export function scopeOf(context: Context): Scope {
  const scope = scopes.get(context) ?? new Scope(context.role, context.task, context.world.style.ignoreCase);
  scopes.set(context, scope);
  return scope;
}

function isNote(glob: string): boolean {
  return /^!?\.mault\//.test(glob);
}

function codeGlobs(role: Role): string[] {
  return role.write.filter((glob) => !isNote(glob));
}

export function writesCode(role: Role): boolean {
  return role.zone || codeGlobs(role).length > 0;
}

const MOST_GLOBS = 12;

/** "task 101 covers src/cart/**", for messages. */
export function describeScope(role: Role, task: Task | undefined): string {
  if (isSolo(role) && task?.zone) return `its zone is ${listSome(task.zone, MOST_GLOBS)}`;
  const own =
    role.write.length > 0 ? [`it writes ${role.zone ? 'also' : 'only'} ${listSome(role.write, MOST_GLOBS)}`] : [];
  if (writesCode(role) && task?.zone?.length)
    return [`${nameOfTask(task)} covers ${listSome(task.zone, MOST_GLOBS)}`, ...own].join(', and ');
  if (role.zone && own.length === 0) return task ? `${nameOfTask(task)} has no zone` : 'it has no task yet';
  return own[0]?.replace('also', 'only') ?? 'it is read-only';
}
