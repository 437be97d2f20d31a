import { parseOptions } from '../../options';
import { editsOfPatch } from '../../patch/parse';
import type { FileEdit } from '../../tools/call';
import { baseName, writeAll } from '../operands';
import { type Call, isKnown, type Program, type Programs } from '../program';
import { unescaped } from '../text/printing';

/** One file of a diff. `from` is missing for a file that it adds, and `to` for one that it deletes. */
interface DiffPaths {
  from?: string;
  to?: string;
  /** `from` goes away. When the two differ otherwise, it is a copy, or just the name of the old version. */
  renamed?: boolean;
}

const HUNK = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const GIT_HEADER = /^diff --git ("[^"]+"|.+?) ("[^"]+"|[a-z]\/.+|\S+)$/;

/** The files that a unified, context or git diff changes, with `strip` leading folders taken off, as by -p. */
export function pathsOfDiff(diff: string, strip: number): DiffPaths[] {
  const files: DiffPaths[] = [];
  const lines = diff.split(/\r?\n/);
  let announced: DiffPaths | undefined;
  for (let at = 0; at < lines.length; at++) {
    const [line = '', next = ''] = [lines[at], lines[at + 1]];
    const git = GIT_HEADER.exec(line);
    if (git) {
      announced = { from: pathIn(git[1], strip), to: pathIn(git[2], strip) };
      files.push(announced);
    } else if (isHeaderPair(line, next)) {
      const paths = { from: pathIn(line.slice(4), strip), to: pathIn(next.slice(4), strip) };
      if (announced) Object.assign(announced, paths);
      else files.push(paths);
      announced = undefined;
      at++;
    } else if (HUNK.test(line)) at = endOfHunk(lines, at);
    else if (announced) amend(announced, line, strip);
  }
  return files;
}

function isHeaderPair(line: string, next: string): boolean {
  if (line.startsWith('--- ')) return next.startsWith('+++ ');
  return line.startsWith('*** ') && next.startsWith('--- ') && !line.endsWith('****');
}

function amend(file: DiffPaths, line: string, strip: number): void {
  if (line.startsWith('new file mode')) file.from = undefined;
  if (line.startsWith('deleted file mode')) file.to = undefined;
  const [, verb, end, path] = /^(rename|copy) (from|to) (.+)$/.exec(line) ?? [];
  if (end === 'from' || end === 'to') file[end] = pathIn(path, Math.max(strip - 1, 0));
  if (verb === 'rename') file.renamed = true;
}

/** A hunk's own lines may look like headers. A header that is followed by a hunk ends one whose counts are too high. */
function endOfHunk(lines: readonly string[], start: number): number {
  const [, before = '1', after = '1'] = HUNK.exec(lines[start] ?? '') ?? [];
  let left = Number(before) + Number(after);
  let at = start;
  while (left > 0 && /^(?:[-+ \\]|$)/.test(lines[at + 1] ?? 'end')) {
    const line = lines[at + 1] ?? '';
    if (isHeaderPair(line, lines[at + 2] ?? '') && lines[at + 3]?.startsWith('@@')) break;
    if (!line.startsWith('\\')) left -= /^[-+]/.test(line) ? 1 : 2;
    at++;
  }
  return at;
}

function pathIn(header: string | undefined, strip: number): string | undefined {
  const typed = (header ?? '').replace(/\t.*| +\d{4}-\d\d-\d\d .*/, '').trim();
  const path = typed.startsWith('"') ? Buffer.from(unescaped(typed.slice(1, -1)), 'latin1').toString() : typed;
  if (path === '/dev/null') return undefined;
  return path.split(/\/+/).slice(strip).join('/') || baseName(path);
}

const PATCH = `p|strip= i|input= o|output= d|directory= r|reject-file= dry-run|C|check R|reverse b|backup z|suffix=
  B|prefix= D|ifdef= F|fuzz= V|version-control= Y= g=`;

const patch: Program = (outer) => {
  const options = parseOptions(outer.args, PATCH);
  const call = outer.in(options.value('d') ?? '.');
  const [target, source = options.value('i') ?? '-'] = options.operands;
  call.read(source);
  if (options.has('dry-run')) return;
  writeAll(call, options.values('r'));
  const named = options.value('o') ?? target;
  if (named !== undefined) {
    writeAll(call, [named]);
    return;
  }
  const diff = call.text(source) ?? call.written(source) ?? '';
  // Without -p, patch keeps only the last name; a path whose folders are all there is used by some versions.
  const files = pathsOfDiff(diff, Number(options.value('p') ?? 0)).map((file) =>
    options.has('p') ? file : unprefixed(call, file),
  );
  for (const file of files) apply(call, options.has('R') ? { ...file, from: file.to, to: file.from } : file);
  // A hunk that fails leaves .rej and .orig files.
  call.opaque();
};

function unprefixed(call: Call, file: DiffPaths): DiffPaths {
  const local = (path?: string) => (path === undefined || call.kind(path) ? path : baseName(path));
  return { ...file, from: local(file.from), to: local(file.to) };
}

function apply(call: Call, { from, to, renamed }: DiffPaths): void {
  if (from !== undefined && (to === undefined || renamed)) call.remove(from);
  if (to === undefined) return;
  call.write(from !== undefined && !renamed && !call.kind(to) && call.kind(from) ? from : to);
}

/** An editing tool of several clients, which agents also type at a shell. */
const applyPatch: Program = (call) => {
  const text = call.args[0] ?? call.text('-') ?? call.stdin?.text;
  if (call.args.length === 0) call.read('-');
  for (const one of editsOfPatch(text ?? '')) makeEdit(call, one);
  if (text === undefined || !isKnown(text)) call.opaque();
};

/** An updated file's text is kept aside: as the command's own text, its secrets would count as made here. */
function makeEdit(call: Call, { path, from, edit }: FileEdit): void {
  if (!edit) return call.remove(path);
  const [source, target] = [from ?? path, path].map((one) => `apply_patch ${call.resolve(one)}`) as [string, string];
  const after = edit(call.memo.get(source) ?? call.text(from ?? path));
  if (after !== undefined && isKnown(after)) call.memo.set(target, after);
  else call.memo.delete(target);
  const whole = edit(undefined);
  const movedFrom = from && call.resolve(from);
  if (from !== undefined) {
    call.read(from);
    call.remove(from, 'file', true);
  }
  call.write(path, {
    keeps: from === undefined && whole === undefined,
    leaves: whole === undefined ? undefined : { text: whole },
    result: () => call.memo.get(target),
    movedFrom,
  });
}

export const PATCH_PROGRAMS: Programs = { 'patch gpatch': patch, 'apply_patch applypatch': applyPatch };
