// Writes schemas/ from the zod schemas. A test fails when the two have drifted apart.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { outputFiles } = await build({
  entryPoints: [inRoot('src/lsp/settings/json-schemas.ts')],
  bundle: true,
  format: 'cjs',
  platform: 'node',
  write: false,
  define: { __dirname: JSON.stringify(inRoot('dist')) },
});
const built = {};
new Function('module', 'require', outputFiles[0].text)(built, createRequire(import.meta.url));
const { jsonSchemas } = built.exports;

mkdirSync(inRoot('schemas'), { recursive: true });
for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(inRoot(`schemas/${name}`), `${JSON.stringify(schema, null, 2)}\n`);
}
