import { realDisk } from '../../support/disk';
import { childOf, nameOf } from '../../support/paths';
import { readJson } from '../json';
import { readSmallText } from '../read';

export const EVALS_FILE = 'evals/evals.json';
export const TRIGGERS_FILE = 'evals/triggers.json';

const TRIGGER_NAME = /trigger|queries|eval[_-]set/i;
const OUR_WORDS = /"(?:skill_name|evals|prompt|query|question|should_trigger)"/;

/** The skill's own evaluation files. A list of triggers has no fixed name, so it is known by what it holds. */
export function suiteFiles(folder: string): string[] {
  const paths = [childOf(folder, 'evals'), folder].flatMap((place) =>
    realDisk.list(place).flatMap((name) => (name.endsWith('.json') ? childOf(place, name) : [])),
  );
  return paths.sort().filter((path) => {
    const text = readSmallText(path)?.text ?? '';
    // Results repeat the queries, and another tool's evals.json is none of our business.
    if (/"(?:trigger_rate|triggered)"/.test(text)) return false;
    if (nameOf(path) === 'evals.json') return OUR_WORDS.test(text) || readJson(text).fault !== undefined;
    const isNamed = path.startsWith(childOf(folder, 'evals/')) && TRIGGER_NAME.test(nameOf(path));
    return (
      /"should_trigger"\s*:\s*(?!\s|\[)/.test(text) || (isNamed && (text.trim() === '' || text.includes('"query"')))
    );
  });
}
