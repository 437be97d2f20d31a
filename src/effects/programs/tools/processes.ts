// Finding and ending processes. What matters is whether a name or a search also fits the other agents.
import { nameOf } from '../../../support/paths';
import { type Options, parseOptions } from '../../options';
import { printLines } from '../operands';
import { type Call, isKnown, type Program, type Programs, shown, unknown } from '../program';
import { regexOf } from '../text/regex';
import { AGENT_COMMANDS, AGENT_PID, holdsAgent } from './agents';

const NAMES = AGENT_COMMANDS.map((command) => nameOf(command.split(' ')[0] ?? ''));
const SIGNAL = /^-(?:\d+|(?:SIG)?[A-Z]{3,}\d?|(?:sig)?(?:kill|term|int|hup|quit|stop))$/;
const PGREP = `f|full x|exact i|ignore-case v|inverse P|parent= g|pgroup= s|session= t|terminal= F|pidfile= u|euid= U|uid=
  G|group= d|delimiter= signal= c|count O|older= r|runstates=`;

export function ends(call: Call, how = [call.name, ...call.args].join(' ')): void {
  const what = `end processes so widely that the other agents or mault would go too (${shown(how)})`;
  call.emit({ kind: 'action', action: 'process.kill', what });
}

/** Signal 0 only asks whether the process is there. */
function onlyAsks({ args }: Call): boolean {
  return /(?:^| )(?:-0|-[sn] 0|--signal[ =]0|-l|--list)(?: |$)/.test(args.join(' '));
}

function optionsOf(call: Call, spec: string): Options {
  return parseOptions(
    call.args.filter((word) => !SIGNAL.test(word)),
    spec,
  );
}

function isAgentName(name: string): boolean {
  return NAMES.includes(
    nameOf(name)
      .toLowerCase()
      .replace(/\.exe$|(?<=node)js$|(?<=python3)\.\d+$/, ''),
  );
}

function fitsAgents(options: Options): boolean {
  const [pattern] = options.operands;
  if (options.has('P', 'g', 's', 't', 'F') && !options.has('v'))
    return options.values('P').includes('1') || options.values('P').some(holdsAgent);
  if (pattern === undefined) return options.has('u', 'U', 'G', 'v');
  const regex = regexOf(options.has('x') ? `^(${pattern})$` : pattern, 'extended', options.has('i'));
  const texts = options.has('f') ? AGENT_COMMANDS : NAMES;
  return regex !== undefined && texts.some((text) => regex.test(text) !== options.has('v'));
}

function printPids(call: Call, withAgents: boolean): void {
  printLines(call, [withAgents ? AGENT_PID : unknown(`$(${call.name})`)]);
}

/** Which column holds the id is not known, so it stands in the first two. */
function printListing(call: Call, commands: readonly string[]): void {
  const user = call.env('USER') ?? 'USER';
  printLines(call, [
    ...commands.map((command) => `${AGENT_PID} ${AGENT_PID} ${user} ${command}`),
    unknown(`$(${call.name})`),
  ]);
}

const pgrep: Program = (call) => {
  const options = optionsOf(call, PGREP);
  const isWide = fitsAgents(options);
  if (call.name === 'pkill') {
    if (isWide && !onlyAsks(call)) ends(call);
  } else if (isWide && options.has('a', 'l', 'list-full', 'list-name')) printListing(call, AGENT_COMMANDS);
  else printPids(call, isWide && !options.has('c'));
};

const killall: Program = (call) => {
  const options = optionsOf(call, 'r|m|regexp s|signal= u|user= o|older-than= y|younger-than= I|ignore-case');
  const fits = (name: string) =>
    options.has('r') ? NAMES.some((known) => regexOf(name, 'extended', true)?.test(known)) : isAgentName(name);
  const isWide =
    options.operands.length > 0 ? options.operands.some(fits) : options.has('u') || call.name === 'killall5';
  if (isWide && !onlyAsks(call)) ends(call);
};

const kill: Program = (call) => {
  // The first word may name the signal; -1 in any later place means every process.
  const isEverybody = call.args.slice(1).includes('-1');
  if (onlyAsks(call)) return;
  if (isEverybody) ends(call);
  else if (call.args.some(holdsAgent)) ends(call, 'kill of all that a wide search finds');
  call.print('');
};

const ps: Program = (call) => {
  const options = parseOptions(call.args, 'C= p|pid= q= ppid= o|format= O= u|U|user= sort=');
  if (options.has('C'))
    printPids(
      call,
      options
        .values('C')
        .flatMap((list) => list.split(','))
        .some(isAgentName),
    );
  else if (!options.has('p', 'q', 'ppid') && call.args.some((word) => /^-?[a-zA-Z]*[aeAxuU]/.test(word)))
    printListing(call, AGENT_COMMANDS);
};

const lsof: Program = (call) => {
  const options = parseOptions(call.args, 'c= u= p= i=? s=? a t');
  const hasPort =
    call.args.some((word) => /:[\w,-]+$/.test(word) && !word.startsWith('-s')) || !call.args.every(isKnown);
  const isNamed = options.values('c').some((start) => NAMES.some((name) => name.startsWith(start)));
  const isAll = options.operands.length === 0 && !options.has('c', 'p') && !hasPort && !options.has('s');
  if (isNamed && !options.has('a')) printPids(call, true);
  else if (isAll && options.has('t')) printPids(call, true);
  else if (isAll) printListing(call, NAMES);
};

export const PROCESS_PROGRAMS: Programs = {
  'pgrep pkill': pgrep,
  'killall killall5 fkill fkill-cli': killall,
  pidof: (call) => printPids(call, call.args.some(isAgentName)),
  taskkill: (call) => {
    if (
      call.args.some(
        (word, at) => /^\/+im$|^-im$/i.test(call.args[at - 1] ?? '') && (word === '*' || isAgentName(word)),
      )
    )
      ends(call);
  },
  kill,
  ps,
  lsof,
};
