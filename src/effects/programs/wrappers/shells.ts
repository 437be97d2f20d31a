import type { Program, Programs } from '../program';

interface Invocation {
  flags: string;
  operands: readonly string[];
}

/** Shells have their own rules: `+x` is an option too, and `-o` takes the next word wherever it stands in a cluster. */
function invocationOf(args: readonly string[]): Invocation {
  let flags = '';
  let at = 0;
  for (let word = args[0]; word !== undefined && /^[-+]/.test(word); word = args[at]) {
    at++;
    if (word === '--' || word === '-') break;
    if (word === '--command') flags += 'c';
    else if (word === '--version' || word === '--help') flags += 'n';
    else if (word.startsWith('--')) at += Number(/^--(?:rcfile|init-file)$/.test(word));
    else {
      if (word.startsWith('-')) flags += word.slice(1);
      at += word.replace(/[^oO]/g, '').length;
    }
  }
  return { flags, operands: args.slice(at) };
}

const shell: Program = (call) => {
  const { flags, operands } = invocationOf(call.args);
  if (flags.includes('n')) return;
  const start = [...'ex'].flatMap((flag) => (flags.includes(flag) ? `set -${flag}\n` : [])).join('');
  if (flags.includes('c')) {
    call.shell(start + (operands[0] ?? ''), { args: operands.slice(1) });
    return;
  }
  const [file = '-', ...args] = flags.includes('s') ? ['-', ...operands] : operands;
  const text = call.script(file);
  call.read(file);
  if (text === undefined) call.opaque();
  else
    call.shell(start + text, {
      args: [file === '-' ? call.name : file, ...args],
      ...(file === '-' && { stdin: null }),
    });
};

const powershell: Program = (call) => {
  call.emit({ kind: 'action', action: 'shell.powershell', what: `run ${call.name}, whose commands cannot be judged` });
  call.opaque();
};

export const SHELLS: Programs = {
  'sh bash zsh dash ksh mksh ash rbash fish csh tcsh': shell,
  'pwsh powershell cmd': powershell,
};
