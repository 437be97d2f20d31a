import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { runChecks } from '../../src/flow/checks/run-checks';
import { findCheckout } from '../../src/git/layout';
import { blocks, policyOf } from '../support/pages';
import { scratchRepo } from '../support/scratch';

test('the Sentry check passes only when there is no new issue', async () => {
  const { postMergeChecks } = policyOf(blocks('docs/receipts.md', 'yaml')[0]);
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const isRight =
      pathname === '/api/0/organizations/acme/issues/' && request.headers.authorization === 'Bearer dummy';
    response
      .writeHead(isRight ? 200 : 401)
      .end(searchParams.get('query') === 'is:unresolved firstRelease:good' ? '[]' : '[{"id":"1"}]');
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => void server.close());
  const passes = async (commit, token) => {
    const env = {
      SENTRY_URL: `http://127.0.0.1:${server.address().port}`,
      SENTRY_ORG: 'acme',
      SENTRY_AUTH_TOKEN: token,
      MAULT_MERGED_COMMIT: commit,
      no_proxy: '*',
    };
    return (
      (await runChecks(findCheckout(scratchRepo().root), postMergeChecks, { policy: { checkTimeout: 60 }, env }))[0]
        .exitCode === 0
    );
  };
  expect([await passes('good', 'dummy'), await passes('bad', 'dummy'), await passes('good', 'wrong')]).toEqual([
    true,
    false,
    false,
  ]);
});
