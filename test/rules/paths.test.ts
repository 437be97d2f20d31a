import { describe, expect, test } from 'vitest';
import { effectsOfCall } from '../../src/effects/tools/effects';
import { toolCallOf } from '../../src/hosts/claude/tools';
import { findRole } from '../../src/policy/policy';
import { normalizeGlob, Zone } from '../../src/policy/zone';
import { judge } from '../../src/rules/engine';
import { shippedPolicy } from '../../src/state/policy-file';

describe('zones', () => {
  test.each([
    ['src/cart', 'src/cart/a/.b', 'src/cartography/a'],
    ['src/cart/', 'src/cart/a', 'src/cart.ts'],
    ['.\\src\\cart\\**', 'src/cart/a', 'src/a'],
    ['/src//cart/./**', 'src/cart/a', 'x/src/cart/a'],
    ['src/*', 'src/.a', 'src/a/b'],
    ['src/*/', 'src/a/b', 'a/b'],
    ['*.md', 'README.md', 'docs/a.md'],
    ['**/*.md', '.a/b.md', 'a.mdx'],
    ['packages/*/src', 'packages/a/src/b/c', 'packages/a/b/src/c'],
    ['src/{cart,auth}', 'src/auth/a', 'src/user/a'],
    ['app/(shop)/[id]/*.{ts,tsx}', 'app/(shop)/[id]/page.tsx', 'app/shop/i/page.tsx'],
    ['app/\\(shop\\)/*', 'app/(shop)/a', 'app/shop/a'],
    ['app/*/[...slug]/@a+b|c/*', 'app/x/[...slug]/@a+b|c/d', 'app/x/s/@aab/d'],
    ['src/?.ts', 'src/a.ts', 'src/ab.ts'],
    ['gro\u0308ße/*', 'größe/a', 'grosse/a'],
    ['src/**/*.ts', 'src/line\nbreak/a.ts', 'src/a.js'],
  ])('%j holds %j and not %j', (glob, inside, outside) => {
    const zone = new Zone([normalizeGlob(glob)]);
    expect([zone.has(inside), zone.has(outside)]).toEqual([true, false]);
  });

  test('! subtracts wherever it stands, and leaves a hole in a tree', () => {
    const zone = new Zone(['!**/*.snap', 'src', '!src/generated']);
    expect(['src/a.ts', 'src/a.snap', 'src/generated/a.ts'].map((path) => zone.has(path))).toEqual([
      true,
      false,
      false,
    ]);
    expect([zone.coversTree('src/a'), new Zone(['src']).coversTree('src/a')]).toEqual([false, true]);
    expect([zone.reachesInto(''), zone.reachesInto('src/generated'), zone.reachesInto('docs')]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('each glob of a long list counts, wherever its wildcard and its ! stand', () => {
    const many = Array.from({ length: 1000 }, (_, at) => `packages/p${at}/**/*.ts`);
    const globs = ['*.md', ...many, '!packages/p7/old*', 'a/b!c*/x', 'lib/{x,y}/z', '!*/*/gen.ts', 'LICENSE', '!x'];
    const zone = new Zone(globs);
    const inside = ['a.md', 'packages/p999/a/b.ts', 'packages/p7/new.ts', 'a/b!cd/x', 'lib/y/z', 'LICENSE'];
    const outside = ['a/a.md', 'packages/p1000/a.ts', 'packages/p7/old.ts', 'packages/p1/gen.ts', 'a/b/x', '!x', 'x'];
    expect([...inside, ...outside].filter((path) => zone.has(path))).toEqual(inside);
  });
});

/** A machine that exists only as these few answers. */
function ruleOn({ root, home, style }, tool, input) {
  const fold = (path) => (style.ignoreCase ? path.toLowerCase() : path);
  const disk = {
    kind: (path) => (fold(`${root}/`).startsWith(fold(`${path}/`)) ? 'folder' : undefined),
    linkTarget() {},
    list: () => [],
    text() {},
  };
  const git = {
    checkoutOf: (path) => (fold(path).startsWith(fold(root)) ? root : undefined),
    branchOf: () => 'feat/1-a',
    ask() {},
  };
  const world = { disk, style, git, cwd: root, home, temp: `${home}/AppData/Local/Temp`, env: {} };
  const policy = shippedPolicy();
  const context = {
    ...{
      world,
      policy,
      root,
      main: root,
      pluginRoot: `${home}/plugin`,
      role: findRole(policy, 'worker'),
      isRoleOfSubagent: false,
    },
    ...{
      task: { role: 'worker', zone: ['src/cart/**', 'docs/**', '!src/cart/generated/**'] },
      isIgnored: () => false,
      isThrowaway: () => false,
      typedText() {},
    },
  };
  return judge(effectsOfCall(toolCallOf(tool, input), world), [context])?.rule;
}

describe('Windows', () => {
  const machine = { root: 'C:/Users/dev/shop', home: 'C:/Users/dev', style: { windows: true, ignoreCase: true } };

  test.each([
    ['C:\\Users\\dev\\shop\\src\\cart\\a.ts', undefined],
    ['c:/users/DEV/Shop/SRC/Cart/a.ts', undefined],
    ['\\\\?\\C:\\Users\\dev\\shop\\src\\cart\\a.ts', undefined],
    ['src\\cart\\a.ts', undefined],
    ['C:\\Users\\dev\\AppData\\Local\\Temp\\a.txt', undefined],
    ['D:\\Users\\dev\\shop\\src\\cart\\a.ts', 'zone'],
    ['C:\\Users\\dev\\shop\\src\\cart\\..\\auth\\a.ts', 'zone'],
    ['C:\\Users\\dev\\shop\\src\\cart\\Generated.\\a.ts', 'zone'],
    ['\\\\server\\share\\src\\cart\\a.ts', 'zone'],
    ['C:\\Users\\dev\\shop\\docs\\MAULT.YAML::$DATA', 'guarded'],
    ['C:\\Users\\dev\\.Claude\\settings.json', 'guarded'],
  ])('%s', (file_path, rule) => expect(ruleOn(machine, 'Write', { file_path })).toBe(rule));

  test("Git Bash's spelling of a drive", () => {
    expect(ruleOn(machine, 'Bash', { command: 'cd /c/Users/dev/shop && touch src/cart/a.ts' })).toBeUndefined();
    expect(ruleOn(machine, 'Bash', { command: 'touch /c/Users/dev/shop/src/auth/a.ts' })).toBe('zone');
  });
});

describe('letter case', () => {
  const on = (ignoreCase) => ({ root: '/Users/dev/shop', home: '/Users/dev', style: { windows: false, ignoreCase } });

  test.each([
    ['touch SRC/Cart/a.ts', undefined, 'zone'],
    ['touch src/cart/GENERATED/a.ts', 'zone', undefined],
    ['touch docs/Mault.yaml', 'guarded', undefined],
    ['touch src/cart/.GIT/config', 'guarded', undefined],
    ['cat .ENV', 'secret', undefined],
  ])('%s', (command, whenIgnored, whenMinded) => {
    expect([ruleOn(on(true), 'Bash', { command }), ruleOn(on(false), 'Bash', { command })]).toEqual([
      whenIgnored,
      whenMinded,
    ]);
  });
});
