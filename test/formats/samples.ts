import { cpSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { read } from '../support/scratch';

/** A folder of samples, each as a release stored it. */
export function samplesIn(name) {
  const folder = join(__dirname, name);
  const text = (path) => read(folder, path);
  return {
    text,
    paths: readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile()),
    /** Copies them to where mault looks for them. */
    place({ root, gitDir, main, commonDir }) {
      const places = {
        ...{ state: `${main}/.mault`, anchors: `${commonDir}/mault`, docs: `${main}/docs` },
        ...{ 'worktree-state': `${root}/.mault`, 'worktree-anchors': `${gitDir}/mault` },
      };
      for (const [from, to] of Object.entries(places))
        if (existsSync(join(folder, from))) cpSync(join(folder, from), to, { recursive: true });
    },
    fieldsOf(path) {
      // A cache has a header, and then its value twice.
      if (text(path).startsWith('{"version":1,"key"')) return JSON.parse(text(path).split('\n')[1]);
      const { version: _version, seal: _seal, signature: _signature, ...fields } = load(text(path));
      return fields;
    },
  };
}
