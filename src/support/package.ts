import { basename, join, resolve } from 'node:path';

/** The folder of this plugin, whether the code runs from dist/ or, in tests, from src/support/. */
export const PACKAGE_ROOT = resolve(__dirname, basename(__dirname) === 'dist' ? '..' : '../..');

/** Loads `src/bundles/<name>.ts` as built. For code too heavy to load on every tool call.
 * `Exports` is the type of the module that is wanted from it, so that the edge shows as an import. */
export function loadBundle<Exports>(name: string): Exports {
  return require(join(PACKAGE_ROOT, 'dist', `${name}.cjs`)) as Exports;
}
