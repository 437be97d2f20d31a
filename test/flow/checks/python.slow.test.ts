import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../../support/project';
import { put } from '../../support/scratch';
import { claimed, finish, receipt } from '../../support/work';

describe.skipIf(spawnSync('python3', ['--version']).status !== 0)('an editable install of the main checkout', () => {
  /** As setuptools writes one for a package that lies at the root. */
  const finder = (root) => `import sys, importlib.util as util
MAPPING = {'tides': '${root}/src/tides'}
class Finder:
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        return util.spec_from_file_location(name, MAPPING[name] + '/__init__.py') if name in MAPPING else None
sys.meta_path.append(Finder)
`;
  const FORMS = {
    path: (root) => ({ 'tides.pth': `${root}/src\n` }),
    finder: (root) => ({
      'tides.pth': 'import __editable___tides_finder\n',
      '__editable___tides_finder.py': finder(root),
    }),
  };

  async function tides(form, check) {
    const files = {
      'src/tides/__init__.py': 'HEIGHT = 1\n',
      '.gitignore': '__pycache__\n.venv\n',
      'test.sh': 'PYTHONPATH=tests python -c "import tides"\n',
    };
    const shop = await project('local', { files, policy: `checks: [${JSON.stringify(check)}]` });
    const venv = join(shop.root, '.venv');
    execFileSync('python3', ['-m', 'venv', '--without-pip', venv]);
    put(join(venv, 'lib', readdirSync(join(venv, 'lib'))[0], 'site-packages'), {
      ...FORMS[form](shop.root),
      'library.py': '',
    });
    Object.assign(shop.env, { VIRTUAL_ENV: venv, PATH: `${venv}/bin:${shop.env.PATH}` });
    return { shop, ...(await claimed(shop, 'src')) };
  }

  test.each(Object.keys(FORMS))('by a %s is led to the work, at the receipt and the merge', async (form) => {
    const { shop, id, worktree } = await tides(form, 'python -c "import library, tides"');
    await shop.handIn(worktree, { 'src/tides/__init__.py': 'HEIGHT = (\n' });
    expect(await shop.refusal(['merge', id])).toContain('SyntaxError');
    await shop.ok(['claim'], worktree);
    rmSync(join(worktree, 'src/tides'), { recursive: true });
    expect((await receipt(shop, worktree)).stderr).toMatch(/No module named 'tides'|ModuleNotFound|FileNotFound/);
    await finish(shop, worktree, { 'src/tides/__init__.py': 'HEIGHT = 2\n' });
    expect((await shop.ok(['merge', id])).state).toBe('done');
  });

  test.each([
    ['python -I -c "import tides"', 1],
    ['PYTHONPATH=tests python -c "import tides"', 1],
    ['sh test.sh', 1],
    ['PYTHONPATH=src python -c "import tides"', 0],
  ])('with the check %s gives exit code %i, and names the cause', async (check, code) => {
    const { shop, worktree } = await tides('path', check);
    const made = await receipt(shop, worktree);
    expect([made.code, made.stderr.includes('installs that folder as editable')]).toEqual([code, code === 1]);
  });
});
