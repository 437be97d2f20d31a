import { shellQuote } from '../../../support/text';
import { baseName, linesOf, readAll, splitWords } from '../operands';
import type { Call, Program, Programs } from '../program';
import { inputOf } from '../text/following';
import { folderOf, unescaped } from '../text/printing';
import { leadingOptions } from './prefixes';

const XARGS = `0|null a|arg-file= d|delimiter= I= J= i|replace=? n|max-args= L= l|max-lines=? P|max-procs= s|max-chars= E=
  e|eof=? R= S= r|no-run-if-empty process-slot-var=`;

const xargs: Program = (call) => {
  const options = leadingOptions(call.args, XARGS);
  const command = options.operands.length > 0 ? options.operands : ['echo'];
  const settings = options.values('a').flatMap((path) => call.settings(path) ?? []);
  if (settings.length === 0) readAll(call, options.values('a'));
  const input = settings[0] ?? inputOf(call, options.values('a'));
  call.print('');
  const marker =
    options.value('I') ?? options.value('J') ?? (options.has('i') ? (options.value('i') ?? '{}') : undefined);
  const delimited = options.has('d') ? input.replaceAll(unescaped(options.value('d') ?? ''), '\n') : input;
  const byLine = marker !== undefined || options.has('0', 'd');
  const items = byLine ? linesOf(delimited) : splitWords(input);
  if (marker !== undefined) {
    for (const item of items)
      call.run(
        command.map((word) => word.replaceAll(marker, () => item.trim())),
        { stdin: null },
      );
    return;
  }
  if (options.has('L', 'l') && !byLine) {
    for (const line of linesOf(input)) call.run([...command, ...splitWords(line)], { stdin: null });
    return;
  }
  const size = Math.max(Number(options.value('n')) || items.length, 1);
  for (let at = 0; at === 0 || at < items.length; at += size) {
    call.run([...command, ...items.slice(at, at + size)], { stdin: null });
  }
};

const PLACEHOLDER = /\{\d*(\.|\/|\/\/|\/\.)?\}/g;

/** Fills in {}, {.}, {/}, {//} and {/.}, as parallel and fd do; without any, the item goes last. */
export function withItem(command: readonly string[], item: string, quote = (text: string) => text): string[] {
  const stem = (path: string) => path.replace(/\.[^./]*$/, '');
  const forms: Record<string, string> = {
    '.': stem(item),
    '/': baseName(item),
    '//': folderOf(item),
    '/.': stem(baseName(item)),
  };
  if (!command.some((word) => word.search(PLACEHOLDER) !== -1)) return [...command, quote(item)];
  return command.map((word) => word.replace(PLACEHOLDER, (_, form = '') => quote(forms[form] ?? item)));
}

function parallelItems(call: Call, sources: readonly string[], files: readonly string[]): string[] {
  if (sources[0] === '::::') return linesOf(inputOf(call, sources.slice(1)));
  return sources.length > 0 ? sources.filter((word) => !word.startsWith(':::')) : linesOf(inputOf(call, files));
}

const parallel: Program = (call) => {
  const spec =
    'j|jobs|P|max-procs= a|arg-file= n|max-args= N= L= I= S|sshlogin= colsep= halt= timeout= joblog= delay= dry-run q|quote';
  const options = leadingOptions(call.args, spec);
  if (options.has('dry-run')) return;
  const cut = options.operands.findIndex((word) => word.startsWith(':::'));
  const [typed, sources] =
    cut === -1 ? [options.operands, []] : [options.operands.slice(0, cut), options.operands.slice(cut)];
  const command = typed.map((word) => word.replaceAll(options.value('I') ?? '{}', '{}'));
  for (const item of parallelItems(call, sources, options.values('a'))) {
    if (options.has('q')) call.run(withItem(command, item), { stdin: null });
    else call.shell(command.length > 0 ? withItem(command, item, shellQuote).join(' ') : item, { stdin: null });
  }
};

export const XARGS_PROGRAMS: Programs = { 'xargs gxargs': xargs, parallel };
