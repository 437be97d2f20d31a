import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseRulebook } from '../../src/checks/rulebook/parse';
import { ACTIONS } from '../../src/policy/actions';
import { parseTask } from '../../src/policy/parse';
import { policyFileSchema } from '../../src/policy/schema';
import { blocks, policyOf } from '../support/pages';
import { ROOT, read, run, scratchRepo } from '../support/scratch';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

describe("the README's commands", () => {
  test('give the refusal that it shows', async () => {
    const [command, ...shown] = blocks('README.md', 'console')[0].trim().split('\n');
    const { root, env } = scratchRepo({ 'src/auth/login.ts': '' });
    const { stdout } = await run(['sh', '-c', command.slice('$ '.length)], {
      cwd: root,
      env: { ...env, PATH: `${ROOT}/bin:${env.PATH}` },
    });
    expect(stdout).toContain(shown.join('\n'));
  });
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

test('every action and policy key is documented', () => {
  expect(ACTIONS.filter((action) => !read(ROOT, 'docs/roles.md').includes(`\`${action}\``))).toEqual([]);
  expect(
    Object.keys(policyFileSchema.shape).filter((key) => !read(ROOT, 'docs/policy.md').includes(`\`${key}`)),
  ).toEqual([]);
});
