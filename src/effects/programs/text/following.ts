// Filters are followed line by line only for input that matters: secrets, and lists of processes that hold the agents.
import { printLines } from '../operands';
import { type Call, holdsSecret, isKnown, madeFrom, unknown } from '../program';
import { holdsAgent } from '../tools/agents';

/** What the files, or else stdin, are known to hold. */
export function inputOf(call: Call, files: readonly string[]): string {
  return (files.length > 0 ? files : ['-']).map((path) => call.written(path) ?? `${unknown(path)}\n`).join('');
}

/** The text of a file, or of stdin for `-`, if it matters. */
export function followedText(call: Call, path: string): string | undefined {
  const text = call.settings(path) ?? (path === '-' || path.startsWith('/dev/') ? call.written(path) : undefined);
  return text !== undefined && (holdsSecret(text) || holdsAgent(text)) ? text : undefined;
}

/** What becomes of a line; undefined when that cannot be told. */
export type Step = (line: string) => string[] | undefined;

/** Reads the files, or else stdin, and prints what `step` makes of them. False, with nothing done, when none matters. */
export function follow(call: Call, files: readonly string[], step: Step = () => undefined): boolean {
  const paths = files.length > 0 ? files : ['-'];
  const texts = paths.map((path) => followedText(call, path));
  if (texts.every((text) => text === undefined)) return false;
  for (const [at, path] of paths.entries()) {
    if (texts[at] === undefined) call.read(path);
    printLines(call, stepThrough(call, texts[at] ?? inputOf(call, [path]), step));
  }
  return true;
}

export function stepThrough(call: Call, text: string, step: Step): string[] {
  const lost = (line: string) => (holdsAgent(line) ? line : madeFrom(line, `$(${call.name})`));
  const lines = text.replace(/\n$/, '').split('\n');
  return lines.flatMap((line) => (isKnown(call.reveal(line)) ? step(line) : undefined) ?? lost(line));
}

/** What `edit` makes of a line with secrets, if it treats each as a whole: then it does the same to their gaps. */
export function edited(call: Call, line: string, edit: (text: string) => string[]): string[] | undefined {
  if (holdsAgent(line)) return undefined;
  const result = edit(line);
  return call.reveal(result.join('\n')) === edit(call.reveal(line)).join('\n') ? result : undefined;
}
