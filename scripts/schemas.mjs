// Writes schemas/ from the zod schemas. A test fails when the two have drifted apart.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { outputFiles } = await build({
  entryPoints: [inRoot('src/policy/json-schema.ts')],
  bundle: true,
  format: 'esm',
  platform: 'node',
  write: false,
  define: { __dirname: JSON.stringify(inRoot('dist')) },
});
const { jsonSchemas } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
);

mkdirSync(inRoot('schemas'), { recursive: true });
for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(inRoot(`schemas/${name}`), `${JSON.stringify(schema, null, 2)}\n`);
}
