// Whether a source holds anything to test.
import { isTrialOrCopy } from '../code/side-code';
import type { SourceFile } from '../code/source-file';
import type { Rules } from '../rulebook/matcher';

const MAKES_CONSTANT = /^(?:Object\.freeze|frozenset|re\.compile|(?:\w+\.)?(?:auto|field|[A-Z]\w*)|\?)$/;
const ARITHMETIC = /(?<!import|export|\b\d+(?= . \d))(?<=[\w)\]])(?: (?:[-+*/%]|[-+*]=) |[+*%])[\w(]/g;
const JOINED_TEXT = /(?:url|uri|path|name|prefix) \+ /gi;
const CHOICE =
  /\b(?:if|elif|unless|switch|match|for|foreach|while)\b(?!.*\berr != nil| \(![\w.]+\) throw)|\.(?:filter|reduce|replace(?:All)?|sort)\(|[\w)\]] (?:[?<>]|[<>=!]==?) (?!nil|null|undefined)(?<!typeof \S+ \S+ )[a-z\d("'`]/g;
const LINES_TO_A_STEP = 3;
/** Waiting, files, chance, threads, pins and stores: a test of such code must first fake its surroundings. */
const SURROUNDINGS =
  /\b(?:await|async|suspend|fetch|axios|requests|sleep|delay|[rR]andom|Thread|threading|GPIO|digitalWrite|Serial|volatile|cursor|db|objects|sql|express|process|Unity\w+|\w*[rR]epo(?:sitory)?|use[A-Z]\w+)\b|\b(?:then|open)\(/;
/** A call that computes, with no other code of the project or the world involved. */
const BUILT_IN =
  /^(?:if|for|while|switch|return|Math|math|Number|String|Object|Array|Date|JSON|re|strings|strconv|Integer|Double)\b|(?:^|\.)(?:\w*Error|\w*Exception|Set|Map|len|int|float|str|bool|list|dict|set|abs|min|max|sum|round|range|sorted|any|all|isinstance|parseInt|parseFloat|isNaN|map|filter|reduce|some|every|sort|includes|has|push|append|slice|split|join|trim|strip|replace\w*|test|match|lower|upper|to[A-Z]\w+|(?:starts|ends)[wW]ith|pad\w+|get(?:Time|FullYear|Month|Date|Day|Hours|Minutes))$/;

/** False for what is generated, empty, or only types and re-exports. May load a parser. */
export function hasBehaviour(file: SourceFile): boolean {
  return !file.isSkipped && (file.outline?.hasBehaviour ?? true);
}

/** Whether a test of it could find a fault. Unless strict, only a cheap test is asked for: values in, values out. */
export function isWorthTesting(file: SourceFile, { rulebook }: Rules): boolean {
  if (!hasBehaviour(file) || /^#![/ ]/.test(file.text)) return false;
  const { hasLogic = true, calls = [], exports } = file.outline ?? {};
  // Only a parser, which knows the exports too, tells a call from a declaration.
  const runsCode = exports !== undefined && calls.some(({ name }) => !MAKES_CONSTANT.test(name));
  const { strict, enabled } = rulebook.detectors.testPyramid;
  // A rulebook that sets up a strict pyramid asks for tests of constants too, and its baseline lists them.
  if (strict) return enabled === true || hasLogic || runsCode;
  return hasLogic && !isProgram(file) && !isTrialOrCopy(file) && computes(file);
}

/** It calculates or chooses twice as often as it calls other code, and is not mostly tables or wiring. */
function computes({ code, text, outline }: SourceFile): boolean {
  if (SURROUNDINGS.test(code)) return false;
  const steps = 2 * (code.replace(JOINED_TEXT, '').match(ARITHMETIC)?.length ?? 0) + (code.match(CHOICE)?.length ?? 0);
  const own = new Set(outline?.declarations.map(({ name }) => name));
  const calls =
    outline?.calls.filter(({ name }) => !own.has(name.replace(/^(?:this|self)\./, '')) && !BUILT_IN.test(name)) ?? [];
  const handed = calls.length + (text.match(/<\/\w|\/>/g)?.length ?? 0);
  return steps >= Math.max(2, 2 * handed, (code.match(/\w.*/g)?.length ?? 0) / LINES_TO_A_STEP);
}

/** It is run, and offers nothing that a test could call. */
function isProgram({ language, outline, text }: SourceFile): boolean {
  if (language === 'python') return /^if __name__ ==/m.test(text) || outline?.functions.length === 0;
  if (language === 'php') return !/\bfunction\b/.test(text);
  if (language === 'go') return /^func main\(/m.test(text);
  return outline?.exports?.length === 0 && !/\bexports\b/.test(text);
}
