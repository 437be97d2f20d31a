import { describe, expect, it } from 'vitest';
import { assess, subjectAt } from '../../src/ready/assess';
import { put, scratchRepo } from '../support/scratch';
import { CI, folderWith, inspect, PROJECTS, workflow } from './projects';

const stacksOf = (files) => assess(subjectAt(folderWith(files))).stacks;
const under = (folder, files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [folder + name, text]));

describe.each(Object.entries(PROJECTS))('a %s project', (id, { code, test: [testFile, test], ignored, command }) => {
  it('is detected, at the root or in a folder', () => {
    expect(stacksOf(code)).toEqual([id]);
    expect(stacksOf(under('services/shop/', code))).toEqual([id]);
  });

  it('must ignore its build output and .env', () => {
    const { root } = scratchRepo(code);
    const stateWith = (text) => {
      put(root, { '.gitignore': text });
      return inspect('git', root).state;
    };
    expect([`${ignored}.env\n`, ignored, '.env\n*.log\n'].map(stateWith)).toEqual(['done', 'partial', 'partial']);
  });

  it('needs a test case, not only a framework or a file', () => {
    const commented = test.replace(/^/gm, ['python', 'julia'].includes(id) ? '# ' : '// ');
    const states = [test, '', commented].map(
      (text) => inspect('tests', folderWith({ ...code, [testFile]: text })).state,
    );
    expect(states).toEqual(['done', 'partial', 'partial']);
  });

  it('needs CI that really runs its tests', () => {
    const scripts = [command, `echo "${command}"`, `# ${command}`, `${command} || true`];
    const states = scripts.map((script) => inspect('ci', folderWith({ ...code, [CI]: workflow(script) })).state);
    expect(states).toEqual(['done', 'partial', 'partial', 'partial']);
  });
});

describe('several stacks', () => {
  const both = { ...under('web/', PROJECTS.node.code), ...under('api/', PROJECTS.python.code) };

  it('asks for the tests and the CI of each', () => {
    const root = folderWith({ ...both, 'api/tests/test_a.py': PROJECTS.python.test[1], [CI]: workflow('pytest') });
    expect(inspect('tests', root)).toEqual({ state: 'partial', text: expect.stringContaining('no Node tests') });
    expect(inspect('ci', root)).toEqual({ state: 'partial', text: expect.stringContaining('runs no Node tests') });
  });

  it('reads the .gitignore of each folder', () => {
    const { root } = scratchRepo({ ...both, '.gitignore': '.env\n/node_modules\n__pycache__\n' });
    expect(inspect('git', root).text).toContain('does not ignore web/node_modules/, web/dist/');
    put(root, { 'web/.gitignore': 'node_modules\ndist\n' });
    expect(inspect('git', root).state).toBe('done');
  });

  it.each([
    ['a package.json that only installs tools', { 'package.json': '{}', 'eslint.config.js': '' }],
    ['a helper script', { 'scripts/release.py': '', 'scripts/requirements.txt': '' }],
    ['vendored code', { 'vendor/x/Cargo.toml': '', 'vendor/x/a.rs': '', 'node_modules/x/package.json': '{}' }],
    ['an example', { 'examples/web/package.json': '{}', 'examples/web/a.js': '' }],
  ])('does not count %s', (_, files) => {
    expect(stacksOf({ ...PROJECTS.go.code, ...files })).toEqual(['go']);
  });

  it('goes by the code when there is no manifest', () => {
    expect(stacksOf({ 'main.py': '' })).toEqual(['python']);
    expect(stacksOf({ 'a.rb': '', 'b.rb': '', 'c.rb': '', 'ext/fast.c': '' })).toEqual([]);
  });
});
