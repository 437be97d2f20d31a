import { posix } from 'node:path';
import { folderOf } from '../code/kinds';
import { type Framework, lines, type TestContext, TITLE, type Words } from './template';

const imports = (module: string) => new RegExp(`(?:from|require\\()\\s*['"]${module}['"]`);
const depends = (module: string) => new RegExp(`"${module}"\\s*:|"test[\\w:]*"\\s*:\\s*"[^"]*\\b${module}\\b`);

/** A test that drives a browser. Its frameworks say nothing about the other tests, nor theirs about it. */
export const IN_BROWSER = /(?:^|[/._-])(?:e2e|cy|cypress|playwright)(?:[/._-]|$)/;
export const USES_BROWSER = /@playwright\/test|\bcy\.\w+\(/;

export const BROWSER_FRAMEWORKS: Framework[] = [
  {
    name: 'playwright',
    inTests: imports('@playwright/test'),
    inManifests: depends('@playwright/test'),
    write: (words, context) => flat(take('{ test }', '@playwright/test', context), words, context),
  },
  { name: 'cypress', inTests: /\bcy\.\w+\(/, inManifests: depends('cypress'), write: nested },
];

export const JAVASCRIPT_FRAMEWORKS: Framework[] = [
  {
    name: 'vitest',
    inTests: imports('vitest'),
    inManifests: depends('vitest'),
    write: (words, context) => flat("import { test } from 'vitest';", words, context),
  },
  {
    name: 'jest',
    inTests: /@jest\/globals|\bjest\.\w+\(/,
    inManifests: depends('(?:jest|ts-jest|jest-expo|react-scripts)'),
    write(words, context) {
      const isImported = [...context.neighbours, ...context.manifests].some(({ text }) =>
        text.includes('@jest/globals'),
      );
      return flat(isImported && take('{ test }', '@jest/globals', context), words, context);
    },
  },
  {
    name: 'mocha',
    inTests: imports('mocha'),
    inManifests: depends('mocha'),
    write(words, context) {
      const isTdd = context.manifests.some(({ text }) => /\s-u tdd|\bui["']?[\s:=]+["']?tdd/.test(text));
      const text = nested(words, context);
      return isTdd ? text.replace('describe(', 'suite(').replace('  it(', '  test(') : text;
    },
  },
  { name: 'jasmine', inTests: /\bjasmine\.\w+\(/, inManifests: depends('jasmine(?:-core)?'), write: nested },
  ...['ava', 'tape'].map((name) => ({
    name,
    inTests: imports(name),
    inManifests: depends(name),
    write: (words: Words, context: TestContext) => flat(take('test', name, context), words, context),
  })),
  {
    name: 'tap',
    inTests: imports('tap'),
    inManifests: depends('tap'),
    write: (words, context) => flat(take('{ test }', 'tap', context), words, context),
  },
  {
    name: 'uvu',
    inTests: imports('uvu'),
    inManifests: depends('uvu'),
    write: (words, context) => `${flat(take('{ test }', 'uvu', context), words, context)}\ntest.run();\n`,
  },
  {
    name: 'bun',
    inTests: imports('bun:test'),
    inManifests: /\bbun test\b|^\S*bunfig\.toml/,
    write: (words, context) => flat("import { test } from 'bun:test';", words, context),
  },
  {
    name: 'deno',
    inTests: /\bDeno\.test\b/,
    inManifests: /^\S*deno\.jsonc?\n/,
    write: (words, context) => flat(false, words, context).replace(/^test/m, 'Deno.test'),
  },
  {
    name: 'node:test',
    inTests: imports('node:test'),
    inManifests: /\b(?:node|tsx) [^"]*--test\b/,
    write: (words, context) => flat(take('{ test }', 'node:test', context), words, context),
  },
];

function flat(head: string | false, { subject, todo }: Words, context: TestContext): string {
  const body = [`test('${subject} ${TITLE}', () => {`, `  ${hint(context)}`, `  throw new Error('${todo}');`, '});'];
  return lines(head, head && '', ...body);
}

function nested({ subject, todo }: Words, context: TestContext): string {
  const inner = [`  it('${TITLE}', () => {`, `    ${hint(context)}`, `    throw new Error('${todo}');`, '  });'];
  return lines(`describe('${subject}', () => {`, ...inner, '});');
}

/** A real import would fail for the wrong reason where the source is yet to be written, or needs a build. */
function hint({ source, test }: TestContext): string {
  const path = posix.relative(folderOf(test), source).replace(/^(?!\.\.\/)/, './');
  return `// Import from ${JSON.stringify(path)}, call it, and assert on the result.`;
}

function take(names: string, module: string, context: TestContext): string {
  return usesImport(context) ? `import ${names} from '${module}';` : `const ${names} = require('${module}');`;
}

function usesImport({ test, manifests, neighbours, sourceText }: TestContext): boolean {
  if (!/\.jsx?$/.test(test)) return !test.endsWith('.cjs');
  const manifest = manifests.find(({ path }) => path.endsWith('package.json'))?.text ?? '';
  const sample = neighbours.find(({ path }) => /\.jsx?$/.test(path))?.text ?? sourceText;
  return /"type"\s*:\s*"module"/.test(manifest) || /^(?:import|export)[\s{]/m.test(sample);
}
