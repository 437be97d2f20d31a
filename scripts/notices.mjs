// The licence notices of the libraries whose code is in the bundles.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** `inputs` are the bundled files, as esbuild names them from `root`. */
export function notices(root, inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const sections = [...folders].map((folder) => noticeOf(resolve(root, folder))).sort();
  return ['The bundles of mault-runtime hold code of these libraries.', ...new Set(sections), ''].join('\n\n');
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying|thirdpartynotices)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const text = texts.join('\n\n') || `By ${author?.name ?? author}. The package holds no text of its licence.`;
  return `==== ${name} ${version} (${license})\n\n${text}`;
}
