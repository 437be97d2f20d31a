// For a client that lets the agent type into a running command unseen: which runs would do as they are told there.
// Any other program that obeys its input is caught afterwards, by what it has changed.
import { TERMINAL } from '../shell/terminal';
import type { Call } from './program';

const ONLY_REPORTS = /^(?:-[vVhm]|--?(?:version|help)|--(?:info|ini|modules|v8-options))$/;
const isFlag = (word: string) => word.startsWith('-');

type Test = (args: readonly string[]) => boolean;

const always: Test = () => true;
const hasNoOperand: Test = (args) => args.every(isFlag);
const given =
  (pattern: RegExp): Test =>
  (args) =>
    args.some((word) => pattern.test(word));
const unless =
  (pattern: RegExp): Test =>
  (args) =>
    !given(pattern)(args);
/** Only what stands before the script is the interpreter's own. */
const ownFlag =
  (pattern: RegExp): Test =>
  (args) =>
    given(pattern)(args.slice(0, args.findIndex((word) => !isFlag(word)) >>> 0));
const asModule: Test = (args) => /^-m ?(?:i?pdb|code|asyncio|IPython|sqlite3)\b/.test(args.join(' '));

/** Beside those that are found to take their code from stdin. */
const PROMPTS: readonly [names: RegExp, waits: Test][] = [
  [/^(?:python|pypy|py)[\d.]*$/, (args) => ownFlag(/^-[bBdEIOPqsSuv]*i/)(args) || asModule(args)],
  [/^(?:node|nodejs|tsx|ts-node)$/, (args) => ownFlag(/^(?:-i|--interactive)$/)(args) || args[0] === 'inspect'],
  [/^perl$/, ownFlag(/^-d(?:e|$)/)],
  [/^php$/, ownFlag(/^(?:-a|--interactive)$/)],
  [/^(?:deno|bun)$/, (args) => args[0] === 'repl'],
  [/^(?:irb|pry|[bp]t?python|ghci|jshell|erl|iex|i?pdb3?|script|su|newgrp)$/, unless(/^(?:-\w*c|--command|-noshell)/)],
  [/^(?:deno|ipython3?|lua(?:jit|[\d.]*)|julia|tclsh|guile|racket|nu|xonsh|elvish)$/, hasNoOperand],
  [/^R$/, unless(/^(?:-e|-f|--file|CMD)/)],
  [/^(?:sudo|doas)$/, (args) => hasNoOperand(args) && given(/^(?:-[is]|--login|--shell)$/)(args)],
  [/^(?:gdb|lldb)$/, unless(/^(?:--?batch|-b)/)],
  [/^sqlite3$/, (args) => args.filter((word) => !isFlag(word)).length < 2],
  [/^(?:psql|mysql|mariadb)$/, unless(/^(?:-[A-Za-z]*[cefl]|--(?:command|execute|file|list))/)],
  [/^(?:n?vim?|view|ex|ed|emacs)$/, unless(/^--(?:batch|script)$|^[-+]?(?:.*\|\s*)?(?:wqa?|qa?|xa?)!?$/)],
  [/^(?:nano|pico|micro|hx|joe|mc)$/, always],
  [
    /^(?:tmux|screen)$/,
    (args) =>
      hasNoOperand(args) ? unless(/^-(?:ls|list|wipe)$/)(args) : /^a(?:ttach(?:-session)?|t)?$/.test(args[0] ?? ''),
  ],
];

/** They print like cat, but at a terminal they have a key that starts a shell. */
const PAGERS = /^(?:less|more|most|man)$/;

export function noteTyping(call: Call, runsInput = false): void {
  if (PAGERS.test(call.name)) call.opaque();
  const { name, args, stdin } = call;
  const hearsTerminal = !stdin || TERMINAL.test(stdin.file ?? '');
  if (!hearsTerminal || call.asksForHelp || (args.length > 0 && args.every((word) => ONLY_REPORTS.test(word)))) return;
  if (runsInput || PROMPTS.some(([names, waits]) => names.test(name) && waits(args)))
    call.emit({ kind: 'unknowable', reason: 'input', what: [name, ...args].join(' ') });
}
