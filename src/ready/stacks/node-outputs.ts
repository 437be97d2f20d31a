// Where a Node package's build goes.
import { posix } from 'node:path';
import { dependsOn, readPackageJson } from '../manifest';
import type { Project } from '../project';
import { folderOutput, type Output } from './stack';

const BY_FRAMEWORK = {
  next: '.next',
  nuxt: '.nuxt',
  '@sveltejs/kit': '.svelte-kit',
  'react-scripts': 'build',
  '@docusaurus/core': 'build',
  '@react-router/dev': 'build',
  '@remix-run/dev': 'build',
  gatsby: 'public',
  '@11ty/eleventy': '_site',
};
const FLAG =
  /(?:--(?:out-?dir|dist-dir|output-path)|\b(?:babel|swc|tsup)\b[^&|;]* -d)[= ]["']?([\w./-]+)|--outfile[= ]([\w./-]+)\/[^/\s]+/i;
const CONFIG = /^(?:(?:vite|astro|next|tsup|tsdown|rollup|webpack)\.config\.\w+|angular\.json)$/;
const SETTING =
  /^[^/\n]*?\b(?:outDir|distDir|outputPath|output: *\{\s*(?:\w+: .*\s*)?(?:dir|path))["']?: *(?:[\w.]+\([\w.]+, *)?["']([\w./-]+)["']/m;
const USUAL = ['build', 'out', 'lib', '.output', '_site'];

export function buildOutputs(project: Project, manifest: string): Output[] {
  const packageJson = readPackageJson(project.text(manifest));
  const beside = (name: string) => project.text(posix.join(manifest, '..', name));
  const { build = '' } = packageJson.scripts;
  const steps = [
    build,
    ...Object.entries(packageJson.scripts).flatMap(([name, body]) => (build.split(/\s+/).includes(name) ? body : [])),
  ].join(' && ');
  const configs = project.files.filter(
    (file) => posix.dirname(file) === posix.dirname(manifest) && CONFIG.test(posix.basename(file)),
  );
  const tsconfig = settingsOf(
    /\btsc\b[^&|;]* (?:-p|--project|-b|--build) ([\w./-]+\.json)/.exec(steps)?.[1] ?? 'tsconfig.json',
    beside,
  );
  const checksOnly = /^[^/\n]*"noEmit"\s*:\s*(\w+)/m.exec(tsconfig)?.[1] === 'true';
  const folder =
    FLAG.exec(steps)?.slice(1).find(Boolean) ??
    configs.map((file) => SETTING.exec(project.text(file))?.[1]).find(Boolean) ??
    Object.entries(BY_FRAMEWORK).find(([name]) => dependsOn(packageJson, name))?.[1] ??
    (checksOnly ? undefined : /^[^/\n]*"outDir"\s*:\s*"([\w./-]+)"/m.exec(tsconfig)?.[1]);
  const tidy = folder && posix.normalize(folder).replace(/\/$/, '');
  if (tidy && tidy !== '.') return [folderOutput(tidy)];
  if (!build || /^(echo\b|tsc --noEmit$)/.test(build) || (checksOnly && build === 'tsc')) return [];
  // What a package publishes and does not track is what it builds.
  const published = [
    ...beside('package.json').matchAll(/"(?:main|module|types|default|import)":\s*"(?:\.\/)?(\w[\w-]*)\//g),
  ]
    .map(([, name = '']) => name)
    .find(
      (name) =>
        project.ignores(posix.join(manifest, '..', name, 'sample')) ||
        !project.files.some((file) => file.startsWith(posix.join(manifest, '..', name, '/'))),
    );
  return [published ? folderOutput(published) : folderOutput('dist', ...USUAL.map((name) => `${name}/sample`))];
}

/** The text of a tsconfig, and after it that of the ones beside it which it extends. */
function settingsOf(name: string, read: (name: string) => string): string {
  const names = new Set([name]);
  for (const one of names) {
    const base = /"extends"\s*:\s*"\.\/([\w.-]+?)(?:\.json)?"/.exec(read(one))?.[1];
    if (base) names.add(`${base}.json`);
  }
  return [...names].map(read).join('\n');
}
