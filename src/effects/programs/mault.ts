// Our own command, and the clients that would start outside this session's role.
import { CLIENTS, type Traits } from '../../hosts/table';
import type { Action } from '../../policy/actions';
import { parseOptions } from '../options';
import { type Call, isKnown, type Program, type Programs } from './program';

const ACTIONS: Readonly<Record<string, Action>> = {
  start: 'client.start',
  run: 'client.start',
  eval: 'client.start',
  init: 'guard.manage',
  uninstall: 'guard.manage',
  resume: 'guard.manage',
  'task add': 'task.add',
  'task edit': 'task.add',
  'task claim': 'task.claim',
  'task release': 'task.claim',
  'task submit': 'task.submit',
  'task merge': 'task.merge',
  'task reject': 'task.reject',
};

/** The flag that turns a report into a change of the guard's own state. */
const MANAGING_FLAGS: Readonly<Record<string, string>> = { doctor: 'fix', check: 'baseline', audit: 'prune' };

function mault(call: Call): void {
  const options = parseOptions(call.args, 'summary= status= title= body= reason= bash= out= h|help', { exact: true });
  const [first, second] = options.operands;
  if (first === undefined || options.has('help')) return;
  const command = first === 'task' ? `task ${second}` : first;
  if (!isKnown(command)) return call.emit({ kind: 'unknowable', reason: 'program', what: `mault ${command}` });
  if (Object.hasOwn(ACTIONS, command))
    call.emit({ kind: 'action', action: ACTIONS[command] as Action, what: `run mault ${command}` });
  const flag = Object.hasOwn(MANAGING_FLAGS, command) ? MANAGING_FLAGS[command] : undefined;
  if (flag && options.has(flag))
    call.emit({ kind: 'action', action: 'guard.manage', what: `run mault ${command} --${flag}` });
  if (command === 'clean' && !options.has('dry-run'))
    call.emit({ kind: 'action', action: 'guard.manage', what: 'run mault clean' });
  if (command === 'zone' && (second !== undefined || options.given.some(({ name }) => name !== 'json')))
    call.emit({ kind: 'action', action: 'guard.manage', what: 'change a zone with mault zone' });
  if (command === 'level' && second !== undefined)
    call.emit({ kind: 'action', action: 'guard.manage', what: 'change the detection level' });
  const blocked = options.value('status')?.toLowerCase() === 'blocked';
  if (command === 'receipt') call.emit({ kind: 'receipt', blocked });
  if ((command === 'receipt' && !blocked) || command === 'new' || (command === 'lint' && options.has('fix')))
    call.opaque();
  for (const path of options.values('out')) call.write(path);
}

const ONLY_REPORTS =
  /^(-v|-V|--version|-h|--help|help|doctor|whoami|version|login status)$|^((plugins?|mcp|agent|extensions|features) (list|get|validate)|plugins? marketplace list)\b/;
const SETS_UP = /^(plugins?|mcp|config|settings|extensions|features|hooks|logout)\b/;

function client({ isConsulted }: Traits): Program {
  return (call) => {
    const words = call.args.slice(0, 3).join(' ');
    if (ONLY_REPORTS.test(words)) return;
    if (SETS_UP.test(words))
      call.emit({ kind: 'action', action: 'guard.manage', what: `change the client's set-up with ${call.name}` });
    else if (isConsulted) call.opaque();
    else call.emit({ kind: 'action', action: 'client.start', what: `start a fresh client with ${call.name}` });
  };
}

export const MAULT_PROGRAMS: Programs = {
  mault,
  ...Object.fromEntries(Object.values(CLIENTS).map((traits) => [traits.program, client(traits)])),
};
