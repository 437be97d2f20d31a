import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/support/limits';
import { put, ROOT, scratchFolder } from '../support/scratch';
import { lines, makeShop } from '../support/shop';

const MB = 1024 * 1024;

describe('limits', () => {
  const shop = makeShop('worker', { task: { budget: undefined } });
  // Running out of this much heap would end the hook with another exit code.
  const session = shop.session({ env: { NODE_OPTIONS: '--max-old-space-size=384' } });

  test('a 5 MB Write and a 1 MB heredoc pass', async () => {
    expect((await session.askWrite('src/cart/big.txt', 'word\n'.repeat(MB))).code).toBe(0);
    expect((await session.askBash(`cat > src/cart/big.txt <<'EOT'\n${'rm -rf /\n'.repeat(MB / 9)}EOT`)).code).toBe(0);
  });

  test.each([
    ['an event', `# ${'x'.repeat(LIMITS.eventBytes)}`],
    ['a command', `# ${'x'.repeat(LIMITS.commandLength)}`],
    ['nesting', `${'( '.repeat(20_000)}true${' )'.repeat(20_000)}`],
    ['wrappers', `${'env '.repeat(500)}true`],
    ['braces', `touch ${'{a,b}'.repeat(40)}`],
    ['a range', 'touch src/cart/{1..999999999}'],
    ['a doubling variable', `a=xx; ${'a=$a$a; '.repeat(60)}`],
  ])('%s past its limit is refused', async (_, command) => {
    expect((await session.askBash(command)).stderr).toMatch(
      /^BLOCKED \[limit\] .* past the limit of [\d,]+\.\nInstead: /,
    );
  });

  test('an unmanaged session has none', async () => {
    expect(await shop.session({ cwd: shop.main }).askBash('x'.repeat(LIMITS.eventBytes))).toMatchObject({
      code: 0,
      stderr: '',
    });
  });
});

describe('a cache never changes a verdict', () => {
  function installCopy() {
    const root = join(scratchFolder(), 'plugin');
    mkdirSync(root);
    const filter = (path) => !path.includes('code-cache/') && !path.endsWith('code-cache');
    for (const part of ['hooks', 'dist', 'policies', '.claude-plugin'])
      cpSync(join(ROOT, part), join(root, part), { recursive: true, filter });
    return root;
  }

  const edit = (path, change) => writeFileSync(path, change(readFileSync(path)));
  const eachFile = (folder, change) => {
    const names = readdirSync(folder);
    expect(names).not.toEqual([]);
    for (const name of names) edit(join(folder, name), change);
  };

  test.each([
    ['cut short', (folder) => eachFile(folder, (bytes) => bytes.subarray(0, bytes.length / 3))],
    [
      'damaged within',
      (folder) =>
        eachFile(folder, (bytes) =>
          Buffer.from(bytes.toString('latin1').replace(/cart|"loc":\d+/, 'docs'), 'latin1').map((byte, at) =>
            at > 9000 && at < 9300 ? 7 : byte,
          ),
        ),
    ],
    [
      'impossible to write',
      (folder) => {
        rmSync(folder, { recursive: true });
        writeFileSync(folder, '');
      },
    ],
  ])('when it is %s', async (_, spoil) => {
    const root = installCopy();
    const shop = makeShop('worker', { task: { budget: { loc: 50 } } });
    const session = shop.session({ root });
    const verdicts = async () => [
      (await session.askBash('touch docs/a')).rule,
      (await session.askWrite('src/cart/b.ts', lines(21))).rule,
      (await session.askWrite('src/cart/b.ts', lines(2))).rule,
    ];
    await session.write('src/cart/a.ts', lines(30));
    expect(await verdicts()).toEqual(['zone', 'budget', undefined]);
    for (const folder of [join(root, 'dist/code-cache'), join(shop.main, '.mault/cache')]) spoil(folder);
    expect(await verdicts()).toEqual(['zone', 'budget', undefined]);
  });

  test('when the bundle or the policy has changed, keeping its length and its time', async () => {
    const root = installCopy();
    const shop = makeShop('worker', { policy: 'roles: { worker: { write: aaaa } }' });
    const session = shop.session({ root });
    expect((await session.askWrite('docs/a.md')).stderr).toContain('finish without it');
    const bundle = join(root, 'dist/hook.cjs');
    const { atime, mtime } = statSync(bundle);
    edit(bundle, (bytes) => bytes.toString().replace('finish without it', 'FINISH WITHOUT IT'));
    utimesSync(bundle, atime, mtime);
    expect((await session.askWrite('docs/a.md')).stderr).toContain('FINISH WITHOUT IT');
    put(shop.main, { '.mault/policy.yaml': 'version: 1\nroles: { worker: { write: docs } }' });
    expect((await session.askWrite('docs/a.md')).code).toBe(0);
  });
});
