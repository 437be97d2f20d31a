import { type Call, holdsSecret, unknown } from '../program';
import { holdsAgent } from '../tools/agents';
import type { Step } from './following';
import { regexOf } from './regex';

const RULE = /^((?:\/(?:\\.|[^\\/])*\/|[^{/])*)(?:\{(.*)\})?\s*$/s;
const TEST = /^(?:\$(\d+)\s*(?:([!=])=\s*"([^"]*)"$|(!?)~\s*)|(!?)\s*)(?:\/(.*)\/)?$/s;
const LONGEST = 2000;

/** What a program of one rule that only prints does to a line; undefined for one that may do more. */
export function stepOfAwk(call: Call, program: string, separator: string): Step | undefined {
  const [whole, condition = '', action = 'print'] = (program.length < LONGEST && RULE.exec(program.trim())) || [];
  const code = action.replace(/"(?:\\.|[^"\\])*"/g, '""');
  if (
    !whole ||
    /\b(?:system|getline|BEGIN|END)\b/.test(program) ||
    /print[^;]*(?:>|(?<!\|)\|(?!\|))/.test(code.replace(/\([^()]*(?:\([^()]*\)[^()]*)*\)/g, ''))
  )
    return undefined;
  // A second rule sees the lines that the first one passes over.
  const choices = /\}[^}]*\{/.test(code) ? [] : condition.split('||').map((choice) => choice.split('&&'));
  const asksOnly = code.replace(/length\(\$\d\)|\$\d\s*[!=]=\s*""|\(\s*\$\d\s*\?/g, '');
  const showsOnlyName = separator === '=' && !/\$(?!1(?!\d))|print\s*(?:$|[;}])|length/.test(asksOnly.trim());
  return (line) => {
    const holds = (test: string) => mayHold(test.trim(), call.reveal(line), separator);
    if (choices.length > 0 && !choices.some((tests) => tests.every(holds))) return [];
    if (/^\s*print(?: \$0)?;?\s*$/.test(action)) return [line];
    const [name = '', ...rest] = line.split('=');
    if (!showsOnlyName || holdsSecret(name) || holdsAgent(line)) return undefined;
    return [/^\s*print \$1;?\s*$/.test(action) || rest.length === 0 ? name : name + unknown('$(awk)')];
  };
}

/** A test that is not understood may hold. The columns of ps are not known, so there any word may be the field. */
function mayHold(test: string, line: string, separator: string): boolean {
  const [whole, field = '0', equality, text, unlike, negated, source] = TEST.exec(test) ?? [];
  const regex = source === undefined ? undefined : regexOf(source, 'extended');
  if (!whole || (!regex && text === undefined) || (field !== '0' && separator.length !== 1)) return true;
  const isNegated = equality === '!' || Boolean(unlike || negated);
  const fields = [line, ...line.split(separator)];
  const values = holdsAgent(line) && field !== '0' ? fields : [fields[Number(field)] ?? ''];
  return values.some((value) => (regex ? regex.test(value) : value === text) !== isNegated);
}
