import { harmless } from '../../src/support/terminal';
import { shorten } from '../../src/support/text';

/**
 * Someone else's words as one line that the editor only shows. It would turn `[text](command:…)` in a notification
 * into a link that runs the command, and `$(name)` into an icon.
 */
export function plain(text: string, most = 600): string {
  return shorten(harmless(text), most).replaceAll('](', ']\u200b(').replaceAll('$(', '$\u200b(');
}

export function inHtml(text: string): string {
  return harmless(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A path as a glob of a zone. An agent may have chosen the name, and a file called `**` must not grant everything. */
export function asGlob(path: string): string {
  return path.replace(/[,*{}\\]|[^\S ]|^[! ]| $/g, '?');
}

/** The command prints a failure and its cure on lines of their own, and a notification has only one. */
export function asSentences(printed: string): string {
  const lines = printed
    .replace(/^mault: /, '')
    .trim()
    .split(/\s*\n\s*/);
  return lines.map((line, at) => (at === lines.length - 1 || /[.:;,!?]$/.test(line) ? line : `${line}.`)).join(' ');
}
