import { join } from 'node:path';
import { readText } from '../support/files';
import { editDistance, nearest } from '../support/nearest';
import { PACKAGE_ROOT } from '../support/package';
import { Problem } from '../support/problem';
import { GUIDE_NAMES, GUIDES, type GuideName, guideOf } from './guides';

interface GuidePage {
  name: GuideName;
  title: string;
  rules: string[];
  /** Absolute, for an editor to open. */
  file: string;
  text: string;
}

const MOST_SLIPS = 3;

export function guidePage(name: GuideName): GuidePage {
  const file = join(PACKAGE_ROOT, 'skills/guides/references', `${name}.md`);
  const text = readText(file);
  if (text === undefined) throw new Problem(`${file} is missing`, 'Install mault-runtime again.');
  return { name, title: /^# (.*)/.exec(text)?.[1] ?? name, rules: GUIDES[name], file, text };
}

/** By its name, by the id of a rule that it explains, or by words that only its name or title holds. */
export function findGuide(typed: string): GuidePage {
  const word = typed
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
  const pages = GUIDE_NAMES.map(guidePage);
  const partly = pages.filter(({ name, title }) =>
    `-${name}-${title.toLowerCase().replace(/\W+/g, '-')}-`.includes(`-${word}-`),
  );
  const page =
    pages.find(({ name }) => name === word || name === guideOf(word)) ?? (partly.length === 1 ? partly[0] : undefined);
  if (page) return page;
  const meant = nearest(word, [...GUIDE_NAMES, ...Object.values(GUIDES).flat()]) ?? '';
  const guess = editDistance(word, meant) <= MOST_SLIPS ? `Did you mean ${meant}? ` : '';
  const cure = `${guess}The guides are ${GUIDE_NAMES.join(', ')}.`;
  throw new Problem(`there is no guide for "${typed}"`, cure);
}
