// A conversation took place in another folder, perhaps on another machine. Its paths are moved to this one.
import { isMap } from '../../support/objects';

export interface Places {
  root: string;
  home: string;
}

const HOME = /^(?:\/(?:Users|home)\/[^/]+|\/root(?![^/])|[a-z]:[\\/]Users[\\/][^\\/]+)/i;
const TEMP = String.raw`/private/tmp|(?:/private)?/var/folders/\w+/\w+/T`;

/** However a command may spell the folder: with either slash, escaped blanks, or Git Bash's drive. */
function spellings(folder: string): string {
  return folder
    .replace(/[\\/]+$/, '')
    .replace(/[.*+?^${}()|[\]]/g, '\\$&')
    .replace(/\\(?![.*+?^${}()|[\]])|\//g, String.raw`(?:/|\\{1,2})`)
    .replaceAll(' ', String.raw`\\? `)
    .replace(/^([a-z]):/i, (_, drive: string) => `/?[${drive.toLowerCase()}${drive.toUpperCase()}]:?`);
}

/** Gives text with `project` turned into `to.root`, and its owner's home and temp folder into ours. */
export function mover(project: string, to: Places): (text: string) => string {
  const isWindows = /^[a-z]:/i.test(project);
  const from = isWindows ? project.replaceAll('\\', '/') : project;
  const home = HOME.exec(from)?.[0];
  const inHome = home && home !== from ? `|(?:~|\\$HOME|\\$\\{HOME\\})${spellings(from.slice(home.length))}` : '';
  const never = '(?!)';
  // Our own checkout may lie in their home, and stays where it is.
  const folders = `(${spellings(from) || never}${inHome}|${spellings(to.root)})|(${home ? spellings(home) : never})|${TEMP}`;
  const rest = isWindows ? String.raw`((?:\\[^\\"'\n]+)*)` : '()';
  const pattern = new RegExp(String.raw`(?<![\w.~-])(?:${folders})(?![\w.-])${rest}`, 'g');
  return (text) =>
    text.replace(
      pattern,
      (_, root, own, tail: string) => (root ? to.root : own ? to.home : '/tmp') + tail.replaceAll('\\', '/'),
    );
}

/** The same for every string in a tool's input but the text that it writes. */
export function moved(value: unknown, move: (text: string) => string, depth = 0): unknown {
  if (typeof value === 'string') return move(value);
  if (depth > 4) return value;
  if (Array.isArray(value)) return value.map((item) => moved(item, move, depth + 1));
  if (!isMap(value)) return value;
  const isText = (key: string) => /^(?:content|old_string|new_string|prompt)$/.test(key);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, isText(key) ? item : moved(item, move, depth + 1)]),
  );
}
