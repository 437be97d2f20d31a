import { nameOf } from '../../support/paths';
import { findSecrets } from '../../support/secrets';
import { LEGACY_CODE_PAGE } from '../../support/syntax/pasted';
import { lineAt } from '../../support/text';
import type { Note } from '../source';

const TEST = /(?:^|\/)(?:_*tests?_*|fixtures|evals)\/|(?:^|\/)test_|[._](?:test|spec)\.\w+$/;
const PAGE = /^(?:references?|examples?)\/|\.(?:mdx?|txt|rst|html)$/;

/** `name` is the path within a skill, for a file that comes with one. */
export function credentials(text: string, name = ''): Note[] {
  const showsSamples = TEST.test(name) || PAGE.test(name);
  return findSecrets(text).map(({ kind, index }) => ({
    rule: 'credential',
    line: lineAt(text, index),
    message: `holds a credential (${kind})`,
    fix: 'Revoke it, and have it read from an environment variable.',
    unsure: showsSamples,
  }));
}

export function unreadable(reason: string): Note {
  return { rule: 'file-unreadable', line: 1, message: `cannot be read: ${reason}`, fix: 'Make it readable.' };
}

export function notUnicode(text: string): Note {
  return {
    rule: 'file-encoding',
    line: lineAt(text, text.indexOf('\uFFFD')),
    message: `is not valid UTF-8, so some letters are lost: ${LEGACY_CODE_PAGE}`,
    fix: 'Save it as UTF-8.',
  };
}

export function misplacedSkill(path: string): Note {
  const note = { rule: 'skill-file', line: 1 } as const;
  if (!/\.md$/i.test(path)) return { ...note, message: 'the folder has no SKILL.md', fix: 'Add a SKILL.md to it.' };
  return {
    ...note,
    message: `${nameOf(path)} is not loaded: a skill is a file named exactly SKILL.md, in a folder of its own`,
    fix: 'Move it to skills/NAME/SKILL.md.',
  };
}
