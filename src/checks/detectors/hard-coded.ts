import { shorten } from '../../support/text';
import { isConfig, isDeclaration, isTest, stemOf } from '../code/kinds';
import { isSideCode } from '../code/side-code';
import { atOffset, type FileDetector, fingerprint } from './detector';
import { isFallback } from './values/fallback';
import { addressIn, portIn, versionIn } from './values/numbers';
import { occurrenceOf } from './values/occurrence';
import { urlIn } from './values/urls';

const KINDS = [
  { rule: 'hard-coded-url', what: 'URL', find: urlIn },
  { rule: 'hard-coded-version', what: 'version', find: versionIn },
  { rule: 'hard-coded-ip', what: 'IP address', find: addressIn },
  { rule: 'hard-coded-port', what: 'port', find: portIn },
];

const VERSION_ADVICE = ['it goes stale at the next release', 'Read it from the package manifest or a config file.'];
const PLACE_ADVICE = [
  'it cannot differ between environments',
  'Read it from an environment variable or a config file.',
];

export const hardCoded: FileDetector = (file, { rulebook }) => {
  const { path, language } = file;
  const { strict } = rulebook.detectors.hardCoded;
  if (!strict && (isSideCode(file) || language === 'shell' || stemOf(path) === 'setup')) return [];
  if (isTest(path) || isConfig(path) || isDeclaration(path) || /\.stor(?:y|ies)\.|^docs?\//.test(path)) return [];
  const isVersionFile = /^_*(?:version|about)_*$/i.test(stemOf(path));
  return file.values.flatMap((literal) => {
    const occurrence = occurrenceOf(literal, file);
    for (const { rule, what, find } of occurrence ? KINDS : []) {
      const value = occurrence && find(occurrence, strict);
      if (!value) continue;
      if ((what === 'version' && isVersionFile) || isFallback(literal, occurrence.name, file)) return [];
      const [why, fix = ''] = what === 'version' ? VERSION_ADVICE : PLACE_ADVICE;
      const message = `The ${what} ${shorten(value, 100)} is hard-coded, so ${why}.`;
      return [atOffset(file, literal.offset, { rule, key: fingerprint(value), message, fix })];
    }
    return [];
  });
};
