import { nearest } from '../support/nearest';
import type { Action } from './actions';
import { faultAt, type Source } from './faults';
import type { Role } from './policy';
import { normalizeRole } from './role-name';
import type { RoleEntry } from './schema';

/** What any role starts from: it may change the files that it lists, and it lists none. */
const BLANK: Omit<Role, 'name' | 'about'> = {
  lineage: [],
  agents: [],
  write: [],
  zone: false,
  can: ['file.create', 'file.edit', 'file.delete'] satisfies Action[],
  delegates: [],
  receipt: false,
  next: 'see mault status',
  unrestricted: false,
};

/** The roles of `below` with a file's entries laid over them, and `extends` worked in. */
export function mergeRoles(below: readonly Role[], entries: Record<string, RoleEntry>, source: Source): Role[] {
  const keys = new Map(Object.keys(entries).map((key) => [normalizeRole(key), key]));
  const names = [...new Set([...below.map(({ name }) => name), ...keys.keys()])];

  function resolve(name: string, trail: readonly string[]): Role {
    const earlier = below.find((role) => role.name === name);
    const key = keys.get(name) ?? name;
    const entry = keys.has(name) ? entries[key] : undefined;
    const start = earlier ?? { ...BLANK, name, about: 'works under the policy of this project', lineage: [name] };
    if (!entry) return start;
    if (!/^[\p{L}\p{N}_.-]+$/u.test(name)) {
      throw faultAt(source, ['roles', key], `"${key}" cannot name a role`, 'Use letters, digits and hyphens.');
    }
    for (const other of entry.delegates ?? []) demandRole(other, names, source, ['roles', key, 'delegates']);
    if (entry.extends === undefined || (earlier && entry.extends === name)) return layOver(start, entry);
    demandRole(entry.extends, names, source, ['roles', key, 'extends']);
    if ([...trail, name].includes(entry.extends)) {
      const circle = [...trail, name, entry.extends].join(' extends ');
      throw faultAt(source, ['roles', key, 'extends'], `roles go in a circle: ${circle}`, 'Remove one extends.');
    }
    const parent = resolve(entry.extends, [...trail, name]);
    return layOver({ ...parent, name, lineage: [name, ...parent.lineage], agents: [] }, entry);
  }

  return names.map((name) => resolve(name, []));
}

function layOver(role: Role, { extends: _, cannot = [], ...entry }: RoleEntry): Role {
  return {
    ...role,
    about: entry.about ?? role.about,
    agents: [...role.agents, ...(entry.agents ?? [])],
    host: entry.host ?? role.host,
    write: [...role.write, ...(entry.write ?? [])],
    zone: entry.zone ?? role.zone,
    can: [...role.can, ...(entry.can ?? [])].filter((action) => !cannot.includes(action)),
    delegates: [...role.delegates, ...(entry.delegates ?? [])],
    subagents: entry.subagents ?? role.subagents,
    receipt: entry.receipt ?? role.receipt,
    next: entry.next ?? role.next,
    unrestricted: entry.unrestricted ?? role.unrestricted,
  };
}

export function demandRole(name: string, names: readonly string[], source: Source, path: PropertyKey[]): void {
  if (names.includes(name)) return;
  const cure = `Did you mean ${nearest(name, names)}? The roles are ${names.join(', ')}.`;
  throw faultAt(source, path, `there is no role "${name}"`, cure);
}
