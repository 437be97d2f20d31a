import { expect, onTestFinished, test } from 'vitest';
import { scriptedApi } from '../support/client';
import { freshCopy } from '../support/copy';
import { blocks } from '../support/pages';
import { put, run, scratchFolder, scratchRepo } from '../support/scratch';

test("the README's commands build, install, and take a task to merged", { timeout: 900_000 }, async () => {
  const [, inClone, install, start] = blocks('README.md', 'sh');
  const prefix = scratchFolder();
  // All but the tests themselves, which are what is running.
  const build = inClone.replace(/^(npm ci && )?npm (test|run test:slow).*$/gm, '') + install;
  const npmEnv = {
    ...process.env,
    npm_config_prefix: prefix,
    npm_config_global_prefix: prefix,
    npm_config_prefer_offline: 'true',
  };
  const built = await run(['bash', '-ec', build.replaceAll(' && ', '; ')], { cwd: freshCopy(), env: npmEnv });
  expect(built, built.stderr).toMatchObject({ code: 0, stdout: expect.stringContaining('mault: worker finished') });

  const steps = {
    worker: [
      'mault task claim',
      'echo "// tax" >> src/cart/total.js',
      'git commit -qam tax',
      'mault receipt --summary tax',
      'mault task submit',
    ],
    review: ['mault task merge 1', 'mault receipt --summary merged'],
  };
  const api = await scriptedApi((request) => {
    const command = steps[/mault: you are the (\w+)/.exec(JSON.stringify(request.messages))[1]].shift();
    return command && { tool: 'Bash', input: { command } };
  });
  onTestFinished(api.close);
  const repo = scratchRepo({
    'src/cart/total.js': '',
    'package.json': '{ "scripts": { "test": "node src/cart/total.js" } }',
  });
  // Stands in for the person who answers the client's permission prompts.
  put(repo.home, { '.claude/settings.json': '{ "permissions": { "allow": ["Bash"] } }' });
  const env = { ...repo.env, ...api.env, PATH: `${prefix}/bin:${api.env.PATH}` };
  const session = await run(['bash', '-ec', start], { cwd: repo.root, env });
  expect(session, session.stderr).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 merged task, no findings'),
  });
  expect(repo.git('show', 'main:src/cart/total.js')).toBe('// tax');
});
