import type { Call } from '../program';
import { holdsAgent } from '../tools/agents';
import { edited, type Step } from './following';
import { regexOf } from './regex';

const COMMAND =
  /[\s;]*(?:\/((?:\\.|[^\\/\n])+)\/(I?)\s*(!?))?\s*(?:([dp])|s([^\\\n\w])((?:\\.|(?!\5)[^\\\n])+)\5((?:\\.|(?!\5)[^\\\n])*)\5([gpiI]*))(?=[\s;]|$)/y;
const LONGEST = 2000;

interface Command {
  applies(line: string): boolean;
  verb: string;
  substitute(line: string): string | undefined;
  flags: string;
}

/** What a script of plain `s`, `d` and `p` commands does to a line; undefined for any other script. */
export function stepOfSed(
  call: Call,
  script: string,
  how: { isExtended: boolean; isQuiet?: boolean },
): Step | undefined {
  const commands = script.length > LONGEST ? undefined : commandsOf(script.replace(/[\s;]+$/, ''), how.isExtended);
  if (!commands) return undefined;
  const run = (start: string) => {
    const printed: string[] = [];
    let line = start;
    for (const { applies, verb, substitute, flags } of commands) {
      if (!applies(call.reveal(line))) continue;
      if (verb === 'd') return printed;
      const changed = verb === 's' ? substitute(line) : undefined;
      line = changed ?? line;
      if (verb === 'p' || (changed !== undefined && flags.includes('p'))) printed.push(line);
    }
    return how.isQuiet ? printed : [...printed, line];
  };
  return (line) => (holdsAgent(line) && run(line).length === 0 ? [] : edited(call, line, run));
}

function commandsOf(script: string, isExtended: boolean): Command[] | undefined {
  const syntax = isExtended ? 'extended' : 'basic';
  const commands: Command[] = [];
  for (COMMAND.lastIndex = 0; COMMAND.lastIndex < script.length; ) {
    const found = COMMAND.exec(script);
    if (!found) return undefined;
    const [, address = '', anyCase, negated, verb = 's', , from = '', to = '', flags = ''] = found;
    const [where, what] = [regexOf(address, syntax, Boolean(anyCase)), regexOf(from, syntax, /i/i.test(flags))];
    if (!where || !what) return undefined;
    const pattern = new RegExp(what, what.flags + (flags.includes('g') ? 'g' : ''));
    const by = to.replace(/\\(\d)|\\(.)|[&$]/g, (token, group, plain) => {
      return group ? `$${group}` : (plain?.replace('$', '$$$$') ?? `$${token}`);
    });
    const substitute = (line: string) => (what.test(line) ? line.replace(pattern, by) : undefined);
    commands.push({ applies: (line) => where.test(line) !== Boolean(negated), verb, substitute, flags });
  }
  return commands;
}
