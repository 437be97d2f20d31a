import { describe, expect, test } from 'vitest';
import { starterRulebook } from '../../../src/setup/starter-rulebook';
import { put, scratchRepo } from '../../support/scratch';
import { gates, lines, longFunction, project, rulebookOf } from '../support';

const { root } = scratchRepo({ 'README.md': '' });
const STARTER = starterRulebook(root);
const inFunction = (body) => `export function f() {\n${lines(70)}${body}}\n`;
const documented = (count) => `/**\n${' * Text.\n'.repeat(count)} */\n`;

const CASES = [
  ['a file that crosses the limit', 'a.ts', lines(600), lines(601), 'block'],
  ['a new file past it', 'b.go', undefined, lines(601), 'block'],
  ['a long file that gains a little', 'c.ts', lines(700), lines(850), 'warn'],
  ['a long file that gains much', 'd.ts', lines(700), lines(851), 'block'],
  ['a function that crosses the limit', 'e.ts', longFunction('f', 75), longFunction('f', 76), 'block'],
  ['a long function that gains a little', 'f.ts', longFunction('f', 90), longFunction('f', 108), 'warn'],
  ['a long function that gains much', 'g.ts', longFunction('f', 90), longFunction('f', 109), 'block'],
  ['a test that crosses the limit', 'h.test.ts', lines(600), lines(602), 'warn'],
  ['a long test that grows', 'i.test.ts', lines(700), lines(1000), 'warn'],
  ['a file that grows heavy', 'j.ts', '', `f('${'x'.repeat(62_000)}');\n`, 'block'],
  ['a file both long and heavy', 'k.ts', '', lines(700, 'v'.repeat(100)), 'block'],
  ['documentation', 'l.ts', lines(600), documented(40) + lines(600), undefined],
  ['code that is switched off', 'm.ts', lines(590), lines(590) + '// f();\n'.repeat(50), 'block'],
  [
    'a docstring',
    'n.py',
    '',
    `def f():\n    """\n${'    Text.\n'.repeat(40)}    """\n${'    g()\n'.repeat(70)}`,
    undefined,
  ],
  ['rows of data', 'o.ts', '', inFunction(`g([\n${"{ a: 'b', c: 1 },\n".repeat(30)}]);\n`), undefined],
  ['fields handed on', 'r.ts', '', inFunction(`g({\n${'a: this.b,\n'.repeat(30)}});\n`), undefined],
  ['a file of types', 's.ts', '', lines(700).replaceAll('let', 'export type'), undefined],
  ['markup', 'p.tsx', '', inFunction(`return (<ul>\n${'<li a={b}>c</li>\n'.repeat(30)}</ul>);\n`), undefined],
  ['a long file that a few lines make heavy', 't.ts', lines(700, 'v'.repeat(74)), lines(720, 'v'.repeat(74)), 'warn'],
  ['comments that become code', 'u.ts', documented(60) + lines(590), lines(610), 'block'],
  ['a long function renamed and cut', 'v.ts', longFunction('v', 90), longFunction('load', 85), undefined],
  ['one renamed that gains a little', 'w.ts', longFunction('w', 90), longFunction('save', 95), 'warn'],
  ['one renamed that gains much', 'x.ts', longFunction('x', 90), longFunction('send', 120), 'block'],
  ['a second long function', 'y.ts', longFunction('y', 90), longFunction('y', 90) + longFunction('z', 80), 'block'],
  ['functions inside a function', 'q.ts', '', inFunction(`function g() {\n${lines(70)}}\n`), undefined],
];

describe('under the starter', () => {
  test.each(CASES)('the gate on %s', (_, file, before, after, mode) => {
    const found = gates.gateBeforeEdit(rulebookOf(STARTER), { root, file, before, after, mayWrite: () => true });
    expect(found.map((finding) => finding.mode)).toEqual(mode ? [mode] : []);
  });

  test('--since, the receipt and the baseline agree with the gate', async () => {
    const versions = (at) =>
      Object.fromEntries(CASES.flatMap((row) => (row[at] === undefined ? [] : [[row[1], row[at]]])));
    const repo = project({ ...versions(2), 'docs/mault.yaml': STARTER });
    await repo.mault(['check', '--baseline']);
    repo.commit();
    put(repo.root, versions(3));
    const expected = CASES.flatMap(([, file, , , mode]) =>
      mode ? `${file} ${mode === 'block' ? 'error' : 'warning'}` : [],
    );
    for (const args of [['--since', 'HEAD'], []]) {
      const findings = (await repo.check(args)).findings.filter(({ rule }) => rule !== 'missing-test');
      // Only a change is told of a long test.
      const told = expected.filter((line) => args.length > 0 || !line.includes('.test.'));
      expect(findings.map(({ file, severity }) => `${file} ${severity}`)).toEqual(told);
    }
    const work = { root: repo.root, baseCommit: 'HEAD', changedFiles: Object.keys(versions(3)), mayWrite: () => true };
    const refused = gates.gateAtReceipt(rulebookOf(STARTER), work).map(({ fact }) => `${fact.split(':')[0]} error`);
    expect(refused).toEqual(expected.filter((line) => line.endsWith('error')));
  });
});

test('a strict rulebook refuses one more line, in a test too', () => {
  const edit = { root, file: 'a.test.ts', before: lines(700), after: lines(701), mayWrite: () => true };
  expect(gates.gateBeforeEdit(rulebookOf('version: 1'), edit)).toMatchObject([{ mode: 'block' }]);
});

test('a long and heavy file is reported once, and its bytes are not new when its lines are fixed', async () => {
  const repo = project({ 'a.ts': lines(310, 'v'.repeat(80)) });
  expect((await repo.check()).found).toEqual(['file-length a.ts']);
  await repo.mault(['check', '--baseline']);
  put(repo.root, { 'a.ts': lines(290, 'v'.repeat(80)) });
  expect((await repo.check()).found).toEqual([]);
});
