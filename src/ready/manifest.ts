import { parse } from 'jsonc-parser/lib/esm/main.js';
import * as z from 'zod/mini';

const strings = z.catch(z.record(z.string(), z.catch(z.string(), '')), {});

const PackageJson = z.object({
  name: z.catch(z.string(), ''),
  packageManager: z.catch(z.string(), ''),
  scripts: strings,
  dependencies: strings,
  devDependencies: strings,
  'simple-git-hooks': strings,
});

type PackageJson = z.infer<typeof PackageJson>;

/** Whatever is missing or malformed reads as empty. */
export function readPackageJson(text: string): PackageJson {
  return PackageJson.safeParse(parse(text)).data ?? PackageJson.parse({});
}

export function dependsOn({ dependencies, devDependencies }: PackageJson, name: string): boolean {
  return name in dependencies || name in devDependencies;
}
