import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installCi } from '../../src/setup/ci/ci';
import { starterRulebook } from '../../src/setup/starter-rulebook';
import { put, scratchRepo } from '../support/scratch';
import { CI, folderWith, PROJECTS, workflow } from './projects';

const { code, test, ignored } = PROJECTS.node;

it('climbs a level at a time, and never past a step that is not done', async () => {
  const { root, mault } = scratchRepo(code);
  const levelWith = async (files) => {
    put(root, files);
    const { level, levelName } = JSON.parse((await mault(['ready', '--json'])).stdout);
    return `${level} ${levelName}`;
  };
  expect(await levelWith({ Dockerfile: 'FROM node\nCOPY . .\nCMD node .\n' })).toBe('0 runs locally');
  expect(await levelWith({ '.gitignore': `${ignored}.env\n`, '.env.example': 'PORT=\n', Dockerfile: '' })).toBe(
    '1 reproducible',
  );
  expect(await levelWith({ Dockerfile: 'FROM node\nCOPY . .\nCMD node .\n' })).toBe('2 portable');
  expect(await levelWith({ [CI]: workflow('npm test') })).toBe('3 deployed');
  put(root, { [test[0]]: test[1], 'AGENTS.md': 'Run `npm test`.\n', 'docs/mault.yaml': starterRulebook(root) });
  installCi(root);
  expect(await levelWith({})).toBe('3 deployed');
  await mault(['check', '--baseline']);
  expect(await levelWith({})).toBe('4 reliable');
  expect((await mault(['ready'], { cwd: join(root, 'src') })).stdout).toContain(
    'Level 4: reliable (9 of 9 steps done)',
  );
});

it('works outside a repository', async () => {
  const cwd = folderWith({ ...code, '.gitignore': `${ignored}.env\n` });
  const { stdout, code: exit } = await scratchRepo().mault(['ready'], { cwd });
  expect(exit).toBe(0);
  expect(stdout).toMatch(/^Stack: Node\n\n1\. partial Git and \.gitignore\n +- this folder is not a git repository/);
  expect(stdout).toContain('Next: mault ready git');
});

it('says where a secret is, and never what it is', async () => {
  const token = `ghp_${'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6'}`;
  const { mault } = scratchRepo({ ...code, '.env.example': `A=1\nGH=${token}\n`, 'src/a.ts': `use('${token}');` });
  for (const args of [[], ['--json'], ['env'], ['2', '--json']]) {
    const { stdout, stderr } = await mault(['ready', ...args]);
    expect(stdout).toMatch(/\.env\.example(:2|",\s+"line": 2)/);
    expect(stdout).toContain('src/a.ts');
    expect(stdout + stderr).not.toContain(token.slice(4, 12));
  }
});

it('prints the same prompt for a number and a name, written for the stack', async () => {
  const { mault } = scratchRepo({ ...PROJECTS.python.code, 'uv.lock': '' });
  const [byNumber, byName] = await Promise.all([mault(['ready', '4']), mault(['ready', 'CI'])]);
  expect(byNumber.stdout).toBe(byName.stdout);
  expect(byName.stdout).toContain('run `uv sync --locked`, then `uv run pytest`');
  expect(byName.stdout).not.toContain('npm');
});

it.each([
  ['10', 'Give a number or a name: 1 git'],
  ['contaner', 'Did you mean container?'],
])('explains that there is no step %s', async (step, cure) => {
  const result = await scratchRepo().mault(['ready', step]);
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(cure) });
});
