import { RULEBOOK_FILE } from '../../state/places';
import { readText } from '../../support/files';
import { loadBundle } from '../../support/package';
import { childOf } from '../../support/paths';
import { messageOf, Problem } from '../../support/problem';
import { isBlank } from '../../support/syntax/pasted';
import type { Rulebook } from './model';
import type * as Parsing from './parse';

/** A project without a rulebook gets the defaults. */
export function loadRulebook(root: string): Rulebook {
  const text = textOf(root);
  const rulebook = loadBundle<typeof Parsing>('rulebook').parseRulebook(text ?? '', RULEBOOK_FILE);
  if (text === undefined || !isBlank(text)) return rulebook;
  return { ...rulebook, notices: [`${RULEBOOK_FILE}:1: is empty, so the defaults apply`] };
}

function textOf(root: string): string | undefined {
  try {
    return readText(childOf(root, RULEBOOK_FILE));
  } catch (error) {
    throw new Problem(`${RULEBOOK_FILE} cannot be read: ${messageOf(error)}`, 'Make it a readable YAML file.');
  }
}
