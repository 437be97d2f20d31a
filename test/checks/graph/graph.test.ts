import { expect, test } from 'vitest';
import { scratchRepo } from '../../support/scratch';

async function edgesOf(files, ...flags) {
  const { edges } = JSON.parse((await scratchRepo(files).mault(['graph', '--json', ...flags])).stdout);
  return edges.map(({ from, to, inCycle }) => `${from} ${inCycle ? '=>' : '->'} ${to}`);
}

test('prints Mermaid with the edges of a cycle marked', async () => {
  const { mault } = scratchRepo({
    'src/a/one.ts': "import '../b'; import '../end/x.js'; import 'react';",
    'src/b/index.ts': "export * from '../a/one';",
    'src/end/x.ts': "// import '../a/one'",
    'test/a.test.ts': "import '../src/a/one';",
  });
  expect((await mault(['graph'])).stdout).toMatchInlineSnapshot(`
    "graph LR
      n0["src/a"]
      n1["src/b"]
      n2["src/end"]
      n0 -->|1, cycle| n1
      n0 -->|1| n2
      n1 -->|1, cycle| n0
      %% cycle: src/a, src/b
      classDef cycle stroke:#d33,stroke-width:2px
      class n0,n1 cycle
      linkStyle 0,2 stroke:#d33,stroke-width:2px
    "
  `);
});

test('follows tsconfig paths and the packages of a workspace', async () => {
  const files = {
    'web/tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] }, }, /* loose */ }',
    'web/src/pages/a.tsx': "import '@/ui/b'; const core = require('@shop/core');",
    'web/src/ui/b.tsx': '',
    'core/package.json': '{ "name": "@shop/core" }',
    'core/src/index.ts': '',
  };
  expect(await edgesOf(files)).toEqual(['web/src/pages -> core/src', 'web/src/pages -> web/src/ui']);
  expect(await edgesOf(files, '--depth', '1')).toEqual(['web -> core']);
});

test('follows absolute and relative imports in Python', async () => {
  const files = {
    'src/shop/__init__.py': '',
    'src/shop/api/views.py': 'import os\nfrom shop.db import models',
    'src/shop/db/models.py': 'from ..util.text import slug',
    'src/shop/util/text.py': 'import shop.api.views',
  };
  expect(await edgesOf(files)).toEqual([
    'src/shop/api => src/shop/db',
    'src/shop/db => src/shop/util',
    'src/shop/util => src/shop/api',
  ]);
});

test.each([
  [
    'Go',
    {
      'go.mod': 'module example.com/shop/v2\n',
      'main.go': 'package main\nimport (\n\t"fmt"\n\tc "example.com/shop/v2/cart" // all\n)\n',
      'cart/a.go': 'package cart\nimport _ "example.com/shop/v2/tax"\n',
      'tax/a.go': 'package tax\n// import "example.com/shop/v2/cart"\n',
    },
    ['. -> cart', 'cart -> tax'],
  ],
  [
    'Rust',
    {
      'app/Cargo.toml': '[package]\nname = "app"\n',
      'app/src/main.rs': 'mod cart;\nmod tax;\nuse std::fs;\nuse crate::{cart::{self, item::Item}};',
      'app/src/cart.rs': 'pub mod item;',
      'app/src/cart/item.rs': 'use super::super::tax::rate;\nuse shop_core::Money;',
      'app/src/tax/mod.rs': '#[cfg(test)]\nmod tests {\n    use crate::cart::item;\n}',
      'core/Cargo.toml': '[package]\nversion = "1"\nname = "shop-core"\n',
      'core/src/lib.rs': '',
    },
    ['app/src -> app/src/cart', 'app/src/cart -> app/src/tax', 'app/src/cart -> core/src'],
  ],
  [
    'Java and Kotlin',
    {
      'web/Page.java': 'package shop.web;\nimport java.util.List;\nimport static shop.cart.Cart.total;',
      'cart/Cart.java': 'package shop.cart;\nimport shop.tax.*;',
      'tax/rates.kt': 'package shop.tax\nimport shop.web.Page.Inner',
    },
    ['cart => tax', 'tax => web', 'web => cart'],
  ],
  [
    'components',
    {
      'src/pages/a.astro': "---\nimport B from '~/ui/B.svelte';\n---",
      'src/ui/B.svelte': "<script>\nimport '$lib/c';\n</script>",
      'src/lib/c.ts': '',
    },
    ['src/pages -> src/ui', 'src/ui -> src/lib'],
  ],
])('follows imports in %s', async (_, files, edges) => expect(await edgesOf(files)).toEqual(edges));

test('says what it could not follow', async () => {
  const { mault } = scratchRepo({
    'a/a.ts': "import 'react';\nimport './a.css';\nimport '../generated/api';",
    'a/a.css': '',
    'b/b.py': 'import os\nfrom .gone import c',
    'c/c.rb': '',
  });
  const { stdout, stderr } = await mault(['graph', '--json']);
  expect(stderr).toContain('Could not follow 2 imports: ../generated/api (a/a.ts:3), .gone (b/b.py:2)');
  expect(stderr).toContain('Left out 1 file, as imports are not followed in ruby.');
  expect(JSON.parse(stdout)).toMatchObject({ unfollowed: [{ file: 'a/a.ts', line: 3 }, {}], unread: ['c/c.rb'] });
});

test('counts what is missing from a crate or from the packages of a JVM project', async () => {
  const { mault } = scratchRepo({
    'a/A.java': 'package io.shop.a;\nimport io.shop.proto.Order;\nimport io.netty.Channel;',
    'b/B.java': 'package io.shop.b;',
    'src/lib.rs': 'mod inline {}\nmod tax;',
    'src/tax.rs': 'use crate::gone::Rate;\nuse crate::inline::Sum;\nuse crate::a_macro;',
  });
  const { unfollowed } = JSON.parse((await mault(['graph', '--json'])).stdout);
  expect(unfollowed.map(({ module }) => module)).toEqual(['io.shop.proto.Order', 'crate::gone::Rate']);
});
