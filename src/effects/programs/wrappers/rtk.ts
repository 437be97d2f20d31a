// rtk shortens the output of the command after it, and has a few verbs of its own.
import { parseOptions } from '../../options';
import { readAll } from '../operands';
import type { Program, Programs } from '../program';
import { leadingOptions } from './prefixes';

const rtk: Program = (call) => {
  const [verb, ...rest] = leadingOptions(call.args, '').operands;
  const command = rest.slice(Number(rest[0] === '--'));
  if (verb === undefined || /^(?:gain|discover|config|deps|learn|session|rewrite|verify|help|cc-economics)$/.test(verb))
    return;
  if (/^(?:read|smart|json|log)$/.test(verb)) {
    readAll(call, parseOptions(rest, 'l|level= m|max-lines= tail-lines= d|depth=').operands);
  } else if (/^(?:proxy|err|test|summary|run)$/.test(verb)) {
    // All but proxy join the words and hand them to a shell.
    if (verb === 'proxy' && command.length > 1) call.run(command);
    else call.shell(command.slice(Number(command[0] === '-c')).join(' '));
  } else if (verb === 'init') {
    if (!rest.includes('--show'))
      call.emit({ kind: 'action', action: 'guard.manage', what: "change the client's hooks with rtk init" });
  } else if (verb === 'lint' || verb === 'format') {
    const isNamed = /^(?:eslint|biome|ruff|black|prettier)$/.test(rest[0] ?? '');
    call.run(isNamed ? rest : [verb === 'lint' ? 'eslint' : 'prettier', ...rest]);
    call.opaque();
  } else {
    call.run(verb === 'env' ? ['printenv'] : [verb, ...rest]);
  }
};

export const RTK_PROGRAMS: Programs = { rtk };
