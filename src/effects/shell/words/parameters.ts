import { shellQuote } from '../../../support/text';
import type { ParameterDefaultOperation, ParameterExpansionPart, ParameterOperation, Word } from '../parse';
import { SLOT } from '../state';
import { isKnown, madeFrom, unknown } from '../unknown';
import { numberOf, SOME_NUMBER } from './arithmetic';
import { recased, removed, replaced } from './edits';
import { type Piece, patternOf, piece } from './pieces';
import type { Scope } from './scope';

type Parameter = Pick<ParameterExpansionPart, 'text' | 'parameter'> &
  Partial<Pick<ParameterExpansionPart, 'prefix' | 'operation'>> & { index?: Pick<Word, 'text' | 'value' | 'parts'> };

/** Undefined when nothing is known of the variable; empty when it is unset. */
type Values = readonly string[] | undefined;

const NUMBERS = /^(?:[$!?#]|S?RANDOM|B?(?:ASH)?PP?ID|BASHPID|E?UID|SECONDS|LINENO|EPOCH\w+|PIPESTATUS)$/;

/** In zsh the bare name of an array stands for all of it. */
function withAllElements(scope: Scope, part: Parameter, quoted: boolean): Parameter {
  const isArray =
    !part.index && /^[a-z_]/i.test(part.parameter) && (scope.variable(part.parameter)?.values.length ?? 0) > 1;
  if (!isArray || !scope.walker.isZsh(scope.state)) return part;
  const all = quoted ? '*' : '@';
  return { ...part, index: { text: all, value: all } };
}

export function expandParameter(scope: Scope, typed: Parameter, quoted: boolean): Piece[] {
  const part = withAllElements(scope, typed, quoted);
  const { operation } = part;
  let values = valuesOf(scope, part);
  if (operation?.type === 'Default') {
    const chosen = withDefault(scope, part.parameter, values, operation, quoted);
    if (chosen) return chosen;
  } else if (operation) {
    scope.search(operation);
    values = values && (edited(scope, part, values, operation) ?? [madeFrom(values.join(), part.text)]);
  }
  const kind = quoted ? 'quoted' : 'split';
  if (!values) return [piece(kind, unknown(part.text))];
  const all = part.index?.text ?? part.parameter;
  if (all === '@' || (all === '*' && !quoted)) {
    return values.flatMap((value) => [piece('break', ' '), piece(kind, value)]).slice(1);
  }
  return [piece(kind, values.join(scope.variable('IFS')?.values[0]?.charAt(0) ?? ' '))];
}

function isList({ index, parameter }: Parameter): boolean {
  return /^[@*]$/.test(index?.text ?? parameter);
}

function valuesOf(scope: Scope, part: Parameter): Values {
  const values = selected(scope, part);
  if (part.prefix === '#') {
    const countable = values?.every(isKnown);
    return [countable ? String((isList(part) ? values : values?.[0])?.length ?? 0) : SOME_NUMBER];
  }
  if (part.prefix !== '!') return values;
  if (isList(part)) return scope.variable(part.parameter)?.keys ?? values?.map((_, index) => String(index));
  return scope.variable(values?.[0] ?? '')?.values.slice(0, 1);
}

function selected(scope: Scope, part: Parameter): Values {
  const { parameter, index } = part;
  const subscript = index && !isList(part) ? scope.text(index) : '0';
  const positional = scope.variable(SLOT.positional)?.values;
  if (parameter === '#' && positional?.every(isKnown)) return [String(positional.length)];
  if (NUMBERS.test(parameter) && !scope.state.vars.has(parameter)) return [SOME_NUMBER];
  const variable = scope.variable(parameter === '*' ? SLOT.positional : parameter);
  if (!variable || isList(part)) return variable?.values;
  const { values, keys } = variable;
  const place = numberOf(scope, subscript);
  const key = keys?.includes(subscript) || Number.isNaN(place) ? subscript : String(place);
  // zsh counts from one.
  const at = keys ? keys.indexOf(key) : place - Number(place > 0 && scope.walker.isZsh(scope.state));
  if (Number.isNaN(at) || !isKnown(key) || key === SOME_NUMBER) return values.length > 0 ? [scope.choose(values)] : [];
  // An element with a gap may stand for many.
  const value = (keys ? values[at] : values.at(at)) ?? values.find((element) => !isKnown(element));
  return value === undefined ? [] : [value];
}

/** The pieces of the operand when that is what the shell would use. A variable that nothing has set counts as unset. */
function withDefault(
  scope: Scope,
  name: string,
  values: Values,
  operation: ParameterDefaultOperation,
  quoted: boolean,
) {
  const { operator, operand } = operation;
  scope.search(operand);
  const missing = !values || values.length === 0 || (operator.startsWith(':') && values.join('') === '');
  if (operator.endsWith('+')) return missing && values ? [] : scope.pieces(operand, quoted);
  if (!missing || operator.endsWith('?')) return undefined;
  if (operator.endsWith('=')) scope.set(name, scope.text(operand));
  return scope.pieces(operand, quoted).map((each) => (each.kind === 'bare' ? piece('split', each.text) : each));
}

function edited(scope: Scope, part: Parameter, values: readonly string[], operation: ParameterOperation): Values {
  const each = (edit: (value: string) => string | undefined) =>
    values.map((value) => {
      scope.walker.countText(value.length * 16);
      return edit(value) ?? madeFrom(value, part.text);
    });
  switch (operation.type) {
    case 'Remove':
      return each((value) => removed(value, operation.operator, patternOf(scope.pieces(operation.operand))));
    case 'Replace': {
      const pattern = patternOf(scope.pieces(operation.pattern));
      return each((value) => replaced(value, operation.operator, pattern, scope.text(operation.replacement)));
    }
    case 'CaseModification':
      return each((value) => recased(value, operation.operator));
    case 'Transform':
      return operation.operand.text === 'Q' ? each(shellQuote) : undefined;
    case 'Slice': {
      const offset = numberOf(scope, scope.text(operation.offset) || '0');
      const length = operation.length ? numberOf(scope, scope.text(operation.length)) : Number.POSITIVE_INFINITY;
      if (Number.isNaN(offset + length)) return undefined;
      if (!isList(part)) return each((value) => (isKnown(value) ? value.slice(offset).slice(0, length) : undefined));
      return values.slice(part.index || offset <= 0 ? offset : offset - 1).slice(0, length);
    }
    default:
      return undefined;
  }
}
