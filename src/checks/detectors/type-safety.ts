import { isDeclaration } from '../code/kinds';
import { isSideCode } from '../code/side-code';
import type { SourceFile } from '../code/source-file';
import { atOffset, type FileDetector, fingerprint } from './detector';

/** A linter's own mark of a decision. */
const WAIVED =
  /(?:eslint-disable|biome-ignore|oxlint-disable|deno-lint-ignore).*(?:no-explicit-any|noExplicitAny|ban-ts-comment)/;
/** A suppression that gives its reason. In Python, any for one line: libraries' stubs leave typed code no other way. */
const EXPLAINED = /^(?:#\s*\w+:\s*ignore(?!-)|[\s/*]*@ts-ignore\W+\w+\W+\w)/;

export const typeSafety: FileDetector = (file, { rulebook }) => {
  const { strict } = rulebook.detectors.typeSafety;
  // A test passes wrong types on purpose.
  if (isDeclaration(file.path) || (!strict && isSideCode(file))) return [];
  const typeHoles = (file.outline?.typeHoles ?? []).filter(
    ({ offset, isOftenForced }) => strict || !(isOftenForced || isDeliberate(file, offset)),
  );
  return typeHoles.map(({ name, offset }) => {
    const [message, fix] =
      name === 'any'
        ? [
            'The type any switches off checking for all that the value touches.',
            'Write the real type, or use unknown and narrow it.',
          ]
        : [
            `${name} hides type errors, including those that come later.`,
            name.includes(':')
              ? 'Correct the type error and remove the comment; if the fault is in a library, name its code, as in ignore[attr-defined].'
              : 'Correct the type error and remove the comment; if the fault is in a library, use @ts-expect-error with the reason.',
          ];
    return atOffset(file, offset, { rule: 'type-safety', key: fingerprint(file.lineAround(offset)), message, fix });
  });
};

function isDeliberate({ text }: SourceFile, offset: number): boolean {
  const [previous = '', lead = ''] = `\n${text.slice(Math.max(0, offset - 400), offset)}`.split('\n').slice(-2);
  const [rest = ''] = text.slice(offset, offset + 200).split('\n', 1);
  const [heading = ''] = /^\s*\/\* eslint-disable .*/m.exec(text.slice(0, 1000)) ?? [];
  return (
    [previous, rest, heading].some((line) => WAIVED.test(line)) ||
    EXPLAINED.test(rest) ||
    isWalkedByKey(lead, rest, text.slice(offset, offset + 1500))
  );
}

/** Code that walks any object by keys known only at run time has no better type for it. */
function isWalkedByKey(lead: string, rest: string, following: string): boolean {
  const name = /[(,]\s*(\w+): $/.exec(lead)?.[1];
  return name !== undefined && !rest.startsWith('any[') && new RegExp(`\\b${name}\\[[a-z]`).test(following);
}
