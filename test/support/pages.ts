import { parsePolicy } from '../../src/policy/parse';
import { ROOT, read } from './scratch';

/** The fenced examples of one language on a page of the manual. */
export const blocks = (page, language) =>
  [...read(ROOT, page).matchAll(new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

const SHIPPED = ['roles', 'safety'].map((name) => ({ file: name, text: read(ROOT, `policies/${name}.yaml`) }));

export const policyOf = (text) => parsePolicy([...SHIPPED, { file: 'example', text }]);
