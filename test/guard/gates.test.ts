import { describe, expect, test } from 'vitest';
import { put } from '../support/scratch';
import { makeShop } from '../support/shop';

const code = (count) => Array.from({ length: count }, (_, at) => `export const value${at} = ${at};\n`).join('');

function shopWith(gates, { task = {}, files = {} } = {}) {
  const rulebook = `version: 1
gates: { ${gates} }
monolithDetection: { thresholds: { sourceWarnLoc: 20, sourceFailLoc: 30 } }
testPyramid:
  layers: [{ name: unit, source: "src/**", test: "test/{dir}/{name}.test.ts" }]
`;
  return makeShop('worker', { task, files: { 'docs/mault.yaml': rulebook, ...files } });
}

describe('the test gate', () => {
  test('names the test to write first, for Bash as for Write, and SessionStart lists the layers', async () => {
    const session = shopWith('test: block').session();
    expect((await session.start()).stdout).toContain('unit');
    expect((await session.askWrite('src/cart/tax.ts', 'export const tax = () => 1;\n')).stderr).toContain(
      'test/cart/tax.test.ts',
    );
    expect((await session.askBash('echo "export const tax = () => 1" > src/cart/tax.ts')).code).toBe(2);
    expect(
      (await session.askBash('touch test/cart/tax.test.ts && echo "export const tax = () => 1" > src/cart/tax.ts'))
        .code,
    ).toBe(0);
    expect((await session.write('test/cart/tax.test.ts', "import '../../src/cart/tax';\n")).code).toBe(0);
    expect((await session.askWrite('src/cart/tax.ts', 'export const tax = () => 1;\n')).code).toBe(0);
  });

  test('lets a tested file be renamed before its test', async () => {
    const session = shopWith('test: block').session();
    expect((await session.askBash('mv src/cart/cart.ts src/cart/basket.ts')).code).toBe(0);
    expect((await session.askBash('rm -f dist/x; echo "export const f = () => 1" > src/cart/basket.ts')).rule).toBe(
      'test-gate',
    );
  });

  test('never asks for a file outside the zone', async () => {
    const session = shopWith('test: block', { task: { zone: ['src/cart/tax.ts'] } }).session();
    expect((await session.askWrite('src/cart/tax.ts', 'export const tax = () => 1;\n')).code).toBe(0);
  });

  test('only warns when told to', async () => {
    const reply = await shopWith('test: warn').session().askWrite('src/cart/tax.ts', 'export const tax = () => 1;\n');
    expect(reply).toMatchObject({ code: 0, context: expect.stringContaining('test/cart/tax.test.ts') });
    expect(reply.stdout).not.toContain('permissionDecision');
  });
});

test('the size gate judges the result of an edit, and lets an oversized file shrink', async () => {
  const session = shopWith('test: off, size: block', { files: { 'src/cart/big.ts': code(50) } }).session();
  expect((await session.askWrite('src/cart/cart.ts', code(31))).rule).toBe('size-gate');
  expect((await session.askBash(`cat > src/cart/cart.ts <<'EOT'\n${code(31)}EOT`)).rule).toBe('size-gate');
  expect((await session.askWrite('src/cart/big.ts', code(51))).rule).toBe('size-gate');
  expect((await session.askWrite('src/cart/big.ts', code(49))).code).toBe(0);
});

test.each([
  ['warn', 0],
  ['block', 2],
])('a new hard-coded value is reported after the edit, an old one is not (%s)', async (mode, exitCode) => {
  const old = "export const old = 'https://old.shop.io/api';\n";
  const session = shopWith(`test: off, hardCoded: ${mode}`, { files: { 'src/cart/api.ts': old } }).session();
  const reply = await session.write('src/cart/api.ts', `${old}export const fresh = 'https://pay.shop.io/v1';\n`);
  expect(reply).toMatchObject({ ran: true, code: exitCode });
  expect(reply.context + reply.stderr).toContain('src/cart/api.ts:2');
  expect(reply.context + reply.stderr).not.toContain('src/cart/api.ts:1');
});

test.each([
  ['a source file with no test', { 'src/cart/tax.ts': 'export const tax = () => 1;\n' }, 'test/cart/tax.test.ts'],
  ['a new error', { 'src/cart/cart.ts': code(40) }, 'file-length'],
])('a receipt is refused for %s', async (_, files, reason) => {
  const shop = shopWith('test: block');
  put(shop.own, files);
  expect(await shop.mault(['receipt', '--summary', 'done'], { cwd: shop.own })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(reason),
  });
});

test("check --since holds a branch to its task's zone", async () => {
  const shop = shopWith('test: off');
  put(shop.own, { 'docs/guide.md': 'stray\n' });
  shop.git('commit', '-qam', 'Stray');
  const { code: exitCode, stdout } = await shop.mault(['check', '--since', 'main', '--json'], { cwd: shop.own });
  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout).findings).toContainEqual(
    expect.objectContaining({ rule: 'task-zone', file: 'docs/guide.md' }),
  );
});
