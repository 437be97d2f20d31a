import { type ParserOptions, type ParserPlugin, parse as parseWithBabel } from '@babel/parser';
import type { File } from '@babel/types';
import { isDeclaration } from '../kinds';
import { emptyOutline, type Outline, type Parse, type SyntaxFault } from '../outline';
import { splitComponent, withMarkup } from './component';
import { readModuleStatement } from './modules';
import { walk } from './walk';

const OPTIONS: ParserOptions = {
  sourceType: 'unambiguous',
  errorRecovery: true,
  attachComment: false,
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowUndeclaredExports: true,
};

/** Complaints about meaning rather than form, which depend on settings that we do not know. */
const TOLERATED = /Redeclaration|Duplicate|^Strict|^Declare|Ambient|^ImportAttributesUseAssert|ReservedWord$/;
const SUPPRESSION = /^[\s/*]*(@ts-(?:ignore|nocheck))\b/;

export const parse: Parse = (text, path) => {
  if (!/\.(?:vue|svelte|astro)$/i.test(path)) return parseScript(text, path);
  const component = splitComponent(text, path);
  const result = parseScript(component.script, `${path}.${component.extension}`);
  return 'reason' in result ? result : withMarkup(result, text, path, component);
};

const parseScript: Parse = (text, path) => {
  let firstFault: SyntaxFault | undefined;
  for (const plugins of dialectsOf(path)) {
    // TypeScript takes this export and ignores it.
    const result = attempt(text.replace(/^export(?= declare global\b)/m, '      '), plugins);
    if ('program' in result) return outlineOf(result, path);
    firstFault ??= result;
  }
  return firstFault ?? emptyOutline();
};

/** The likeliest first. */
function dialectsOf(path: string): ParserPlugin[][] {
  const typescript: ParserPlugin = ['typescript', { dts: isDeclaration(path) }];
  const legacy: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors'];
  const standard: ParserPlugin[] = ['decorators', 'decoratorAutoAccessors', 'deferredImportEvaluation'];
  if (/\.[cm]?ts$/i.test(path)) return [legacy, standard].map((more) => [typescript, ...more]);
  if (/\.tsx$/i.test(path)) return [legacy, standard].map((more) => [typescript, 'jsx', ...more]);
  return [
    ['jsx', ...legacy],
    ['jsx', 'flow', 'exportDefaultFrom', ...standard],
  ];
}

function attempt(text: string, plugins: ParserPlugin[]): File | SyntaxFault {
  try {
    const file = parseWithBabel(text, { ...OPTIONS, plugins });
    const error = file.errors?.find(({ reasonCode }) => !TOLERATED.test(reasonCode));
    return error ? faultOf(error) : file;
  } catch (error) {
    if (error instanceof SyntaxError) return faultOf(error);
    throw error;
  }
}

function faultOf(error: object): SyntaxFault {
  const reason = 'message' in error ? String(error.message).replace(/\.? \(\d+:\d+\)$/, '') : 'unexpected text';
  return { reason, offset: 'pos' in error ? Number(error.pos) : 0 };
}

function outlineOf({ program, comments }: File, path: string): Outline {
  const outline = emptyOutline();
  for (const statement of program.body) readModuleStatement(statement, outline);
  walk(program, outline, path);
  for (const { value, start, end } of comments ?? []) {
    outline.nonCode.push({ offset: start ?? 0, end: end ?? 0 });
    const name = SUPPRESSION.exec(value)?.[1];
    if (name) outline.typeHoles.push({ name, offset: start ?? 0 });
  }
  return outline;
}
