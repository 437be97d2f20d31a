import type { Call, Program, Programs } from '../program';
import { unescaped } from '../text/printing';
import { ends } from '../tools/processes';
import { leadingOptions } from './prefixes';

/** One word is a line of shell; several are a program and its arguments. */
function start(call: Call, words: readonly string[], cwd?: string): void {
  if (words.length === 1) call.shell(words[0] ?? '', { cwd, stdin: null });
  else call.run(words, { cwd, stdin: null });
}

const TMUX_STARTS =
  /^(?:new(?:-session|-window|w)?|split(?:-window|w)?|respawn-?[pw]\w*|run(?:-shell)?|(?:display-)?popup)$/;

function tmuxCommand(call: Call, [name = '', ...args]: readonly string[]): void {
  if (TMUX_STARTS.test(name)) {
    const options = leadingOptions(args, 'c= e= F= n= s= t= x= y= l= p= w= T=');
    start(call, options.operands, options.value('c'));
  } else if (/^send(?:-keys)?$/.test(name)) {
    const keys = leadingOptions(args, 't= N=').operands.map((key) => (key === 'Space' ? ' ' : key));
    const typed = keys.map((key) => (/^(?:Enter|C-[a-z]|Escape|Tab|Up|Down)$/.test(key) ? '\n' : key));
    call.shell(typed.join(''), { stdin: null });
  }
}

const tmux: Program = (call) => {
  const options = leadingOptions(call.args, 'c= f= L= S= T=');
  start(call, options.values('c'));
  const commands: string[][] = [[]];
  for (const word of options.operands) {
    if (word === ';') commands.push([]);
    else commands.at(-1)?.push(word);
  }
  // Other agents may live in the panes of the usual server.
  if (!options.has('L', 'S') && commands.some(([name]) => name === 'kill-server')) ends(call);
  for (const command of commands) tmuxCommand(call, command);
  call.opaque();
};

const screen: Program = (call) => {
  const options = leadingOptions(call.args, 'S= c= e= h= p= s= t= T= X r x');
  const [verb, text = ''] = options.operands;
  if (options.has('X') && verb === 'stuff') call.shell(unescaped(text).replaceAll('^M', '\n'), { stdin: null });
  else if (!options.has('X', 'r', 'x', 'l')) call.run(options.operands, { stdin: null });
  call.opaque();
};

/** Runs its input later. */
const at: Program = (call) => {
  call.run(['sh']);
  call.opaque();
};

/** What follows `--`, or -x and its kin, is run whenever a file changes. */
const watcher: Program = (call) => {
  const cut = call.args.findIndex((word) => /^(?:--|-x|--exec)$/.test(word));
  if (cut !== -1 && (call.name === 'watchexec' || call.args[cut] !== '--')) start(call, call.args.slice(cut + 1));
  call.opaque();
};

/** What it starts outlives the call. */
function detaching(program: Program): Program {
  return (call) => {
    program(call);
    call.emit({ kind: 'background' });
  };
}

export const TERMINALS: Programs = {
  tmux: detaching(tmux),
  screen: detaching(screen),
  'at batch': detaching(at),
  setsid: detaching((call) => call.run(leadingOptions(call.args, '').operands)),
  'systemd-run': detaching((call) => call.run(leadingOptions(call.args, 'u|unit= p|property= E|setenv=').operands)),
  'watchexec nodemon': watcher,
};
