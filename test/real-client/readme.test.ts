import { expect, onTestFinished, test } from 'vitest';
import { scriptedApi } from '../support/client';
import { freshCopy } from '../support/copy';
import { blocks } from '../support/pages';
import { put, run, scratchFolder, scratchRepo } from '../support/scratch';

test("the README's commands build, install, and take tasks to merged by hand and unattended", {
  timeout: 900_000,
}, async () => {
  const [install, inClone, setUp, byHand, unattended] = blocks('README.md', 'sh');
  const prefix = scratchFolder();
  // All but the tests themselves, which are what is running.
  const build = install + inClone.replace(/^npm (test|run test:slow).*$/gm, '');
  const npmEnv = {
    ...process.env,
    npm_config_prefix: prefix,
    npm_config_global_prefix: prefix,
    npm_config_prefer_offline: 'true',
  };
  const built = await run(['bash', '-ec', build.replaceAll(' && ', '; ')], { cwd: freshCopy(), env: npmEnv });
  expect(built, built.stderr).toMatchObject({ code: 0, stdout: expect.stringContaining('mault: worker finished') });

  const work = (word) => [
    'mault task claim',
    `echo "// ${word}" >> src/cart/total.js`,
    `git commit -qam ${word}`,
    `mault receipt --summary ${word}`,
    'mault task submit',
    undefined,
  ];
  const merge = (id) => [`mault task merge ${id}`, 'mault receipt --summary merged', undefined];
  // An undefined ends a conversation.
  const steps = {
    worker: [...work('tax'), ...work('codes')],
    review: [...merge(1), ...merge(2)],
    planner: ['echo Codes > .mault/plan.md', 'mault receipt --summary planned'],
    orchestrator: ['mault task add --title Codes --zone src/cart', 'mault receipt --summary added'],
    tester: ['mault receipt --summary tested'],
    compliance: ['mault receipt --summary audited'],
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
  const session = await run(['bash', '-ec', setUp + byHand], { cwd: repo.root, env });
  expect(session, session.stderr).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 merged task, no findings'),
  });
  expect(repo.git('show', 'main:src/cart/total.js')).toBe('// tax');

  const ran = await run(['bash', '-ec', `${unattended}mault uninstall`], { cwd: repo.root, env });
  expect(ran, ran.stderr).toMatchObject({ code: 0, stdout: expect.stringContaining('All is merged') });
  expect(repo.git('show', 'main:src/cart/total.js')).toBe('// tax\n// codes');
});
