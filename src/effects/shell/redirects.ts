import type { Input } from '../programs/program';
import type { HereDoc, Redirect, Redirection } from './parse';
import type { State } from './state';
import { capture, outputOf } from './subshell';
import { readPath, resolve, writePath } from './targets';
import { unknown } from './unknown';
import type { Walker } from './walker';
import { type Expander, expandEach } from './words/expand';
import { textOf } from './words/pieces';

/** Where a command's streams lead once its redirects are done. */
interface Streams {
  stdin?: Input;
  /** Undefined while it is left alone. `file` is a real path, and `start` what that holds already. */
  stdout?: { file?: string; start?: string };
}

/** Opens the redirects, runs `body` with them, and gives the shell its own streams back. */
export function redirected(
  walker: Walker,
  state: State,
  redirects: readonly Redirection[],
  body: (state: State) => State[],
): State[] {
  if (redirects.length === 0) return body(state);
  const ways = expandEach(walker, state, (expander) => {
    const streams: Streams = {};
    for (const redirect of redirects) Object.assign(streams, open(expander, redirect));
    return streams;
  });
  return walker.each(ways, ({ state: outer, value: { stdin, stdout } }) => {
    const inner = { ...(stdout ? capture(outer) : outer), stdin: stdin ?? outer.stdin };
    const ends = body(stdout && !stdout.file ? { ...inner, out: undefined } : inner);
    if (stdout?.file && stdout.file !== '/dev/null') walker.secrets.show(outputOf(ends));
    if (stdout?.file && walker.disk.kind(stdout.file) === 'file') {
      walker.disk.record(stdout.file, { kind: 'file', text: (stdout.start ?? '') + outputOf(ends) });
    }
    return ends.map((end) => ({
      ...end,
      ...(stdin && { stdin: outer.stdin }),
      ...(stdout && { out: outer.out, outIfFailed: undefined }),
    }));
  });
}

function open(expander: Expander, redirect: Redirection): Streams {
  const { descriptor } = redirect;
  const usual = redirect.operator.startsWith('<') ? 0 : 1;
  const standard = !descriptor || (descriptor.type === 'FileDescriptor' && descriptor.value === usual);
  if (descriptor?.type === 'FileDescriptorVariable') expander.set(descriptor.name, '10');
  let streams: Streams;
  if (redirect.type === 'HereDoc') streams = { stdin: { text: heredocText(expander, redirect) } };
  else if (redirect.type === 'Redirect') streams = openFile(expander, redirect);
  else streams = { stdin: { text: `${redirect.target ? expander.text(redirect.target) : ''}\n` } };
  return standard ? streams : {};
}

function heredocText(expander: Expander, { body, delimiter, operator }: HereDoc): string {
  let { text } = body;
  if (body.parts) text = textOf(expander.quoted(body.parts));
  else if (!delimiter?.quoted) text = text.replace(/\\(?:\n|([$`\\]))/g, '$1');
  return operator === '<<-' ? text.replace(/^\t+/gm, '') : text;
}

function openFile(expander: Expander, { operator, target }: Redirect): Streams {
  const { walker } = expander;
  const { cwd } = expander.state;
  let streams: Streams = {};
  // Bash refuses a target that expands to several words, but zsh opens each.
  for (const path of target ? expander.words(target) : []) {
    if (operator === '<&' || (operator === '>&' && /^(?:\d+-?|-)$/.test(path))) {
      return operator === '<&' ? { stdin: { text: unknown(`<&${path}`) } } : { stdout: {} };
    }
    const file = resolve(walker.world, cwd, path);
    const settings = operator === '<' ? walker.secrets.open(file) : undefined;
    const held = settings ?? heldText(walker, file, path);
    if (operator.startsWith('<') && settings === undefined && !file?.startsWith('/dev/fd/'))
      readPath(walker, cwd, path);
    if (operator !== '<') writePath(walker, cwd, path, { redirect: true, keeps: /^<|>>$/.test(operator) });
    if (operator.startsWith('<')) streams = { stdin: { text: held ?? unknown(`the text of ${path}`), file } };
    else if (path === '/dev/stdout') streams = {};
    else streams = { stdout: { file, start: operator.endsWith('>>') ? held : '' } };
  }
  return streams;
}

/** Undefined when there is no such file. */
function heldText({ disk }: Walker, file: string | undefined, typed: string): string | undefined {
  if (file === '/dev/null') return '';
  if (file === undefined || !disk.kind(file)) return undefined;
  return disk.written(file) ?? `${unknown(`the text of ${typed}`)}\n`;
}
