// The generated workflow's steps, run as a runner would, in a private repository.
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { installCi } from '../../../src/setup/ci/ci';
import { project } from '../../support/project';
import { MAULT, put, read, run } from '../../support/scratch';

describe('the workflow, where git has no login', () => {
  const remote = createServer((_request, response) =>
    response.writeHead(401, { 'www-authenticate': 'Basic realm="GitHub"' }).end(),
  );
  let shop;
  let task;
  let checkout;
  let workflow;
  afterAll(() => remote.close());
  beforeAll(async () => {
    shop = await project('github', { files: { 'docs/mault.yaml': 'version: 1\n' } });
    installCi(shop.root);
    workflow = load(read(shop.root, '.github/workflows/mault.yml'));
    task = await shop.ready('a', { 'a/one': '1', 'b/stray': '1' });
    checkout = shop.clone();
    shop.gitIn(checkout, 'checkout', '-q', '--detach', task.submitted.commit);
    await once(remote.listen(0, '127.0.0.1'), 'listening');
    shop.gitIn(checkout, 'remote', 'set-url', 'origin', `http://127.0.0.1:${remote.address().port}/acme/shop`);
    put(shop.base, { 'bin/mault': `#!/bin/sh\nexec "${process.execPath}" "${MAULT}" "$@"\n` });
    chmodSync(join(shop.base, 'bin/mault'), 0o755);
  });

  const pullFrom = (full_name) => ({
    pull_request: { head: { repo: { full_name } }, base: { repo: { full_name: 'acme/shop' } } },
  });

  function runStep(index, event, more = {}) {
    const step = workflow.jobs.check.steps.at(index);
    const refs = event.pull_request ? { base_ref: 'main', head_ref: task.branch } : { base_ref: '', head_ref: '' };
    const contexts = { github: { ...refs, event, token: 'dummy' }, vars: {} };
    const filled = (text) =>
      text.replace(
        /\$\{\{ (\S+) \}\}/,
        (_all, path) => path.split('.').reduce((from, key) => from?.[key], contexts) ?? '',
      );
    put(shop.base, { 'event.json': JSON.stringify(event) });
    const { GH_HOST, GH_TOKEN: _own, ...machine } = shop.env;
    const env = {
      ...machine,
      PATH: `${shop.base}/bin:${machine.PATH}`,
      GITHUB_SERVER_URL: `http://${GH_HOST}`,
      GITHUB_REPOSITORY: 'acme/shop',
      GITHUB_HEAD_REF: refs.head_ref,
      GITHUB_EVENT_PATH: join(shop.base, 'event.json'),
      ...Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, filled(value)])),
      ...more,
    };
    return run(['bash', '-ec', step.run], { cwd: checkout, env });
  }

  test("holds a task's pull request to the zone that is pinned, and writes nothing", async () => {
    const issue = shop.hub.item(task.id);
    shop.hub.patch(issue, { body: issue.body.replace('"a"', '"**"') }, 'helper[bot]');
    shop.hub.requests = [];
    const result = await runStep(-1, pullFrom('acme/shop'));
    expect(result).toMatchObject({ code: 1, stdout: expect.stringMatching(/^::error file=b\/stray.*task-zone/) });
    expect(shop.hub.requests.filter((line) => !/ GET |\/graphql$/.test(line))).toEqual([]);
    shop.hub.patch(issue, { body: issue.body.replace('"**"', '"a", "b"') });
    expect(await runStep(-1, pullFrom('acme/shop'))).toMatchObject({ code: 0 });
    shop.hub.patch(issue, { body: issue.body.replace(', "b"', '') });
  });

  test('checks a merge group against the commit that it was built on', async () => {
    expect(workflow.on).toHaveProperty('merge_group');
    put(checkout, { 'src/long.js': 'step();\n'.repeat(700) });
    const result = await runStep(-1, { merge_group: { base_sha: shop.onBase('rev-parse', 'main') } });
    shop.gitIn(checkout, 'clean', '-fdq', 'src');
    expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('::error file=src/long.js') });
  });

  test("takes no fork's branch for a task, and says why a fork cannot install mault", async () => {
    const fork = pullFrom('someone/shop');
    expect(await runStep(-1, fork)).toMatchObject({ code: 0, stderr: expect.stringContaining('is from a fork') });
    expect(await runStep(-2, fork)).toMatchObject({ code: 1, stdout: expect.stringContaining('from a fork no') });
    expect((await runStep(-2, pullFrom('acme/shop'))).stdout).toContain('set the repository variable');
  });

  test('gives gh the host and the token of an Enterprise Server', async () => {
    put(shop.base, { 'enterprise/mault': '#!/bin/sh\necho "$GH_HOST $GH_ENTERPRISE_TOKEN"\n' });
    chmodSync(join(shop.base, 'enterprise/mault'), 0o755);
    const server = { GITHUB_SERVER_URL: 'https://git.example.com', PATH: `${shop.base}/enterprise:${shop.env.PATH}` };
    expect(await runStep(-1, pullFrom('acme/shop'), server)).toMatchObject({ stdout: 'git.example.com dummy\n' });
  });
});
