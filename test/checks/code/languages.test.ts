import { describe, expect, test } from 'vitest';
import { detect, lines, longFunction, rulesIn } from '../support';

const places = (file, text, yaml) => detect({ [file]: text }, yaml).map(({ rule, line }) => `${rule} ${line}`);

describe('the scripts of a component', () => {
  test.each([
    ['a.vue', '<template>\n<p>any</p>\n</template>\n<script setup lang="ts">\nlet a: any\n</script>', [5]],
    [
      'a.vue',
      '<script lang="ts">\nlet a: any</script>\n<script setup lang="ts" generic="T extends A<B>">(b as any)</script>',
      [2, 3],
    ],
    ['a.vue', '<script lang="tsx">\nconst a = <b>{c as any}</b>\n</script>', [2]],
    [
      'a.vue',
      '<!--\n<script lang="ts">let a: any</script>\n-->\n<script src="./a.js" />\n<template><p/></template>',
      [],
    ],
    ['a.astro', '<p>a</p><script>let b: any</script>', [1]],
    ['a.vue', '<script lang="coffee">\na = -> 1\n</script>', []],
    ['a.svelte', '<script lang="ts">\nexport let a: any;\n$: b = $a;\n</script>\n{#if a}<p>It\'s</p>{/if}', [2]],
    [
      'a.svelte',
      '<script>\n// @ts-ignore\n</script>\n<svelte:head>\n<script type="application/ld+json">{"a":1,"b":2}</script>',
      [2],
    ],
    [
      'a.astro',
      '---\nconst a: any = await f();\nif (a) return b;\n---\n<p/>\n  <script>\nlet c: any;\n</script>',
      [2, 7],
    ],
  ])('%s %#', (file, text, expected) => {
    expect(places(file, text)).toEqual(expected.map((line) => `type-safety ${line}`));
  });

  test('have functions, imports and syntax errors at their own lines', () => {
    expect(places('a.vue', `<template/>\n<script>\n${longFunction('f', 76)}</script>`)).toEqual(['function-length 3']);
    expect(places('a.vue', '<template/>\n<script>\nlet = = 1\n</script>')).toEqual(['parse-error 3']);
    const yaml = 'deprecatedPatterns: [{ id: old, import: moment, functionCall: legacy }]';
    expect(places('a.vue', "<script>\nimport 'moment'\n</script>\n<p>{{ legacy(1) }}</p>", yaml)).toEqual([
      'old 2',
      'old 4',
    ]);
  });
});

test.each([
  'with (\n    a(b),\n    c("d:") as e,  # why: so\n):',
  'with (a as b, c as (d, e)):',
  'with (a[1:2] if b else c) as d, e as f:',
  'with (a), (b) as c:',
  'with(a(lambda b: c, d={"e": 1})):',
  'async with (\n    a() as b,\n    c() as d\n):',
])('Python: %j', (head) => {
  const text = `async def f():\n  """Use it\n  with (care"""\n  ${head}\n    g()\n    h = 1  # type: ignore\n`;
  expect(rulesIn({ 'a.py': text })).toEqual(['type-safety']);
});

describe("Rust's inline tests", () => {
  const HOME = 'let p = "/home/ann/a";';

  test.each([
    [`#[cfg(test)]\nmod tests {\n fn a<'b>(c: &'b str) { let d = '}'; let e = r#"}"#; ${HOME} }\n}`, 0],
    [`#[cfg(all(unix, test))]\nmod tests { fn a() { ${HOME} } }`, 0],
    [`#[tokio::test(flavor = "a")]\n#[ignore]\nasync fn a() { ${HOME} }`, 0],
    [`#![cfg(test)]\nfn a() { ${HOME} }`, 0],
    [`#[cfg(test)]\nmod tests {}\nfn a() { ${HOME} }`, 1],
    [`#[cfg(test)]\nuse a::b;\nfn a() { ${HOME} }`, 1],
    [`#[cfg(not(test))]\nfn a() { ${HOME} }`, 1],
    [`// #[cfg(test)]\nfn a() { ${HOME} }`, 1],
  ])('%j', (text, count) => expect(rulesIn({ 'src/a.rs': text })).toEqual(Array(count).fill('os-path')));

  test('are measured apart from their source', () => {
    const sizes = (source, tests) =>
      detect({ 'src/a.rs': `${lines(source)}#[cfg(test)]\nmod tests {\n${lines(tests - 3)}}\n` }).map(
        ({ size }) => size,
      );
    expect([sizes(300, 300), sizes(301, 10), sizes(10, 301)]).toEqual([[], [301], [301]]);
  });
});
