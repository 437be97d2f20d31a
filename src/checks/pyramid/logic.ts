// Whether a source holds anything to test.
import type { SourceFile } from '../code/source-file';
import type { Rules } from '../rulebook/matcher';

const MAKES_CONSTANT = /^(?:Object\.freeze|frozenset|re\.compile|(?:\w+\.)?(?:auto|field|[A-Z]\w*)|\?)$/;
const ARITHMETIC = /(?<!import|export|\b\d+(?= . \d))(?<=[\w)\]])(?: (?:[-+*/%]|[-+*]=) |[+*%])[\w(]/g;
const CHOICE =
  /\b(?:if|elif|unless|switch|case|match|when|for|foreach|while|catch|except|rescue)\b(?!.*\berr != nil)|\.(?:filter|reduce|replace(?:All)?|sort)\(|[\w)\]] (?:[?<>]|[<>=!]==?) (?!nil|null|undefined)(?<!typeof \S+ \S+ )[a-z\d("'`]/g;
/** With this many steps of its own, a file is more than glue however much else it calls. */
const MANY_STEPS = 10;

/** False for what is generated, empty, or only types and re-exports. May load a parser. */
export function hasBehaviour(file: SourceFile): boolean {
  return !file.isSkipped && (file.outline?.hasBehaviour ?? true);
}

/** Whether a test of it could find a fault. Unless strict, code that mostly passes values on has none to find. */
export function isWorthTesting(file: SourceFile, { rulebook }: Rules): boolean {
  if (!hasBehaviour(file) || /^#![/ ]/.test(file.text)) return false;
  const { hasLogic = true, calls = [], exports } = file.outline ?? {};
  // Only a parser, which knows the exports too, tells a call from a declaration.
  const runsCode = exports !== undefined && calls.some(({ name }) => !MAKES_CONSTANT.test(name));
  const { strict, enabled } = rulebook.detectors.testPyramid;
  // A rulebook that sets up a strict pyramid asks for tests of constants too, and its baseline lists them.
  if (strict) return enabled === true || hasLogic || runsCode;
  const steps = 2 * (file.code.match(ARITHMETIC)?.length ?? 0) + (file.code.match(CHOICE)?.length ?? 0);
  const handed = calls.length + (file.text.match(/<\/\w|\/>/g)?.length ?? 0);
  return hasLogic && !isProgram(file) && steps >= Math.min(Math.max(2, handed), MANY_STEPS);
}

/** It is run, and offers nothing that a test could call. */
function isProgram({ language, outline, text }: SourceFile): boolean {
  if (language === 'python') return /^if __name__ ==/m.test(text) || outline?.functions.length === 0;
  if (language === 'go') return /^func main\(/m.test(text);
  return outline?.exports?.length === 0 && !/\bexports\b/.test(text);
}
