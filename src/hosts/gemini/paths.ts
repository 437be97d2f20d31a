// Gemini mends a path after the hook has seen it, so the hook must mend it in the same way.
import { isAbsolute, resolve } from 'node:path';
import { fieldsOf, tryGit } from '../../git/run';
import { attempt } from '../../support/attempt';
import { realDisk } from '../../support/disk';

/** It drops the @ of a mention unless a file is really named so, decodes %20 and its kin, and knows no `~`. */
export function pathMeant(project: string, typed: string): string {
  const whole = resolve(project, withoutMention(project, typed));
  return resolve(attempt(() => decodeURIComponent(whole)) ?? whole);
}

function withoutMention(project: string, typed: string): string {
  const path = typed.replaceAll('\0', '');
  const [, first = '', rest] = /^@(?=([^\\/]*))[\\/]*(.+)$/s.exec(path) ?? [];
  const isName = realDisk.kind(resolve(project, first ? `@${first}` : path)) !== undefined;
  return rest === undefined || isName ? path : rest;
}

/** An edit of a file that is not there goes to one whose path ends in the same way. Gives each that it could be. */
export function pathsEdited(project: string, typed: string): string[] {
  const meant = pathMeant(project, typed);
  if (isAbsolute(typed) || realDisk.kind(meant)) return [meant];
  const ending = withoutMention(project, typed).replaceAll('\\', '/');
  const name = ending.slice(ending.lastIndexOf('/') + 1).replace(/[*?[]/g, '\\$&');
  const listed = tryGit(project, ['ls-files', '-z', '--cached', '--others', '--exclude-standard', `:(glob)**/${name}`]);
  const found = fieldsOf(listed ?? '').filter((path) => `${project}/${path}`.endsWith(ending));
  return found.length > 0 ? found.map((path) => resolve(project, path)) : [meant];
}
