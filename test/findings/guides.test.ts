import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseRulebook } from '../../src/checks/rulebook/parse';
import { findGuide, guidePage } from '../../src/findings/guide-page';
import { GUIDE_NAMES, GUIDES } from '../../src/findings/guides';
import { ROOT, read, scratchFolder, scratchRepo } from '../support/scratch';

test.each(GUIDE_NAMES)('the guide %s has its four parts, fits a page, and is in the skill', (name) => {
  const { text } = guidePage(name);
  expect(text.match(/^## .*/gm)).toEqual(['## Why', '## Before', '## After', '## When it fires']);
  expect(text.split('\n').length).toBeLessThan(60);
  expect(read(ROOT, 'skills/guides/SKILL.md')).toContain(`(references/${name}.md)`);
  for (const [, yaml] of text.matchAll(/```yaml\n([^`]*)/g))
    expect(parseRulebook(yaml, name)).toMatchObject({ notices: [], faults: [] });
});

test('every page is a guide, and every rule that a guide claims is one of ours', () => {
  expect(readdirSync(join(ROOT, 'skills/guides/references'))).toEqual(GUIDE_NAMES.map((name) => `${name}.md`).sort());
  const used = execFileSync('grep', ['-rhoE', 'rule: .*', 'src'], { cwd: ROOT, encoding: 'utf8' });
  expect(
    Object.values(GUIDES)
      .flat()
      .filter((rule) => !used.includes(`'${rule}'`)),
  ).toEqual([]);
});

test.each([
  ['size', 'size'],
  ['function-length', 'size'],
  ['test-size', 'mocks'],
  ['Test First', 'test-first'],
  ['pyramid', 'test-pyramid'],
  ['zones', 'small-tasks'],
])('%s leads to the guide %s', (typed, name) => {
  expect(findGuide(typed).name).toBe(name);
});

test.each([
  ['file-lenght', /^Did you mean file-length\?/],
  ['parse-error', /^The guides are/],
])('%s is no guide, and is answered with %s', (typed, cure) => {
  expect(() => findGuide(typed)).toThrow(expect.objectContaining({ cure: expect.stringMatching(cure) }));
});

test('mault guide lists, prints and suggests, outside a repository too', async () => {
  const [{ mault }, cwd] = [scratchRepo(), scratchFolder()];
  const { guides } = JSON.parse((await mault(['guide', '--json'], { cwd })).stdout);
  expect(guides.map(({ name }) => name)).toEqual(GUIDE_NAMES);
  expect(await mault(['guide', 'ratchet'], { cwd })).toMatchObject({ code: 0, stdout: guidePage('ratchet').text });
  expect(await mault(['guide', 'rachet'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean ratchet?'),
  });
});

test('a finding names its guide in every format, and in the prompt', async () => {
  const { mault } = scratchRepo({ 'src/a.ts': 'export const f = (a: any) => a;\n', 'src/a.bak': '' });
  for (const flag of ['--prompt', '--format=text', '--format=github', '--format=sarif'])
    expect((await mault(['check', flag])).stdout.match(/mault guide [\w-]+/g)).toEqual(['mault guide type-safety']);
  const { findings } = JSON.parse((await mault(['check', '--json'])).stdout);
  expect(findings.map(({ rule, guide }) => [rule, guide])).toEqual([
    ['temp-file', undefined],
    ['type-safety', 'type-safety'],
  ]);
});
