// The names by which other code can use a file.
import { stemOf } from '../../code/kinds';
import { familyOf } from '../../code/languages';

const TYPE = /\b(?:class|struct|interface|trait|enum|object|protocol|record|mixin|defmodule)\s+(?:\w+\.)*([A-Z]\w*)/
  .source;
const DECLARATIONS: Record<string, RegExp> = {
  javascript:
    /\bexport\s+(?:(?:async|abstract)\s+)*(?:function\*?|class|const|let|var|enum)\s+(\w+)|\bexport\s*\{([^}]*)\}/g,
  python: /^(?:(?:async )?def|class) (\w+)|^(\w+) *[:=]/gm,
  go: /^func (?:\([^)]*\) )?(?!init\b|main\b|String\b|Error\b)(\w+)|^(?:type|var|const) (\w+)/gm,
  rust: /^(?:pub\S* )?(?:(?:async|const|unsafe) )*(?:fn|struct|enum|trait|macro_rules!) (?!main\b)(\w+)|^impl\b[^{]*?(\w+)(?:<[^{]*>)? \{/gm,
  cpp: new RegExp(`${TYPE}|^(?!static)\\w[\\w *&:<>]*?(\\w+)\\([^;]*$`, 'gm'),
  csharp: new RegExp(`${TYPE}|(\\w+)(?:<[^()]*>)?\\(\\s*this\\b`, 'g'),
};
const USUAL = new RegExp(`${TYPE}|^(?:\\w+ )*(?:func?|function|def|extension) (?:\\S+[. ])?(\\w+)`, 'gm');

/** Where a file holds the class of its name, it need not be read. */
export function isNamedForItsClass(path: string): boolean {
  return /\.(?:java|php|rb)$/.test(path);
}

export function namesOf(path: string, text: () => string): string[] {
  const family = familyOf(path) ?? '';
  const stem = stemOf(path);
  if (family === 'ruby') return [stem.replace(/(?:^|_)(\w)/g, (_, first: string) => first.toUpperCase()), stem];
  if (isNamedForItsClass(path)) return [stem];
  const declared = [...text().matchAll(DECLARATIONS[family] ?? USUAL)].flatMap(
    ([, one, other]) => (one ?? other)?.match(/\w+/g) ?? [],
  );
  if (/^(?:javascript|python|go)$/.test(family)) return declared;
  return [...declared, stem === 'mod' ? (path.split('/').at(-2) ?? stem) : stem];
}
