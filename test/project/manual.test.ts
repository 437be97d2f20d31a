import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseRulebook } from '../../src/checks/rulebook/parse';
import { parseTask } from '../../src/policy/parse';
import { blocks, PAGES, policyOf, steady, typedIn } from '../support/pages';
import { BIN, ROOT, read, run, scratchRepo } from '../support/scratch';

test.each(['README.md', 'CONTRIBUTING.md'])('%s shows the refusal that its command gives', async (page) => {
  const [{ command, shown }] = typedIn(blocks(page, 'console')[0]);
  const { root, env } = scratchRepo({ 'src/auth/login.ts': '' });
  const line = command.replace('node bin/mault', 'mault');
  const { stdout } = await run(['sh', '-c', line], { cwd: root, env: { ...env, PATH: `${BIN}:${env.PATH}` } });
  expect(steady(stdout)).toMatch(shown);
});

describe.each(PAGES)('%s', (page) => {
  const isRulebookPage = /checks|ready/.test(page);

  test.each(blocks(page, 'yaml'))('its YAML example %# loads', (text) => {
    if (isRulebookPage) expect(parseRulebook(text, page)).toMatchObject({ notices: [], faults: [] });
    else expect(policyOf(text).roles.length).toBeGreaterThanOrEqual(7);
  });

  test('its links lead somewhere', () => {
    const anchorsOf = (path) =>
      [...read(path).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = [
      ...read(ROOT, page)
        .replace(/```[\s\S]*?```|`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ].filter(([, file, anchor]) => {
      const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the example of a task file loads', () => {
  expect(parseTask({ file: 'example', text: blocks('docs/policy.md', 'json')[0] }, ['worker']).budget).toEqual({
    files: 5,
    loc: 200,
  });
});
