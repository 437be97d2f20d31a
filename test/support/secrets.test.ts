import { expect, test } from 'vitest';
import { findSecrets, hideSecrets, maskSecrets } from '../../src/support/secrets';

// Joined at run time, so that no scanner takes this file for a leak.
const RANDOM = 'q7Lm2Vx9Tb4Kd8Rw1Zc6Hn3Js5Pf0Gy7Ue2A';
const keyBlock = (body) => `-----BEGIN RSA ${'PRIVATE'} KEY-----\n${body}\n-----END RSA PRIVATE KEY-----`;

test.each([
  ['GitHub token', 'use ', `ghp_${RANDOM}`, ' here'],
  ['AWS access key', 'id=', `AKIA${'Q7LM2VX5TB4KD3RW'}`, ''],
  ['Anthropic API key', 'API_KEY="', `sk-ant-api03-${RANDOM}`, '"'],
  ['OpenAI API key', '', `sk-proj-${RANDOM}`, ''],
  ['Slack token', '', `xoxb-${'2847561930'}-${RANDOM}`, ''],
  ['private key', 'key:\n', keyBlock(RANDOM), '\n'],
  ['password in a URL', 'postgres://app:', 'q7Lm2Vx9Tb4K', '@db.shop.io/main'],
  ['bearer token', 'Authorization: Bearer ', RANDOM, ''],
  ['secret value', 'aws_secret_access_key = ', RANDOM, ''],
])('finds a %s', (kind, before, secret, after) => {
  const text = before + secret + after;
  expect(findSecrets(text)).toEqual([{ kind, index: before.length, length: secret.length }]);
  expect(hideSecrets(text)).not.toContain(secret.slice(-12));
  expect(maskSecrets(text)).not.toContain(secret.slice(-12));
});

test.each([
  'API_KEY=YOUR_API_KEY',
  'token: ${GITHUB_TOKEN}',
  `ghp_${'x'.repeat(36)}`,
  'AKIAIOSFODNN7EXAMPLE',
  'sk-ant-api03-your-key-goes-right-here-ok',
  'postgres://user:password@db.shop.io/main',
  'const token = createAccessTokenForOAuth2Client',
  'task-ant-colony-optimisation-for-routing-2',
  keyBlock('...'),
  keyBlock('MIIEvQIBADANBgkqhkiG9w0B...'),
  'postgres://user:p%40ssw%24rd@host:5432/shop',
  "API_KEY='sk-or-v1-project1-key'",
  'PublicKeyToken=b77a5c561934e089',
])('takes %s for no credential', (text) => {
  expect(findSecrets(text)).toEqual([]);
});

test.each([
  ['FOO_TOKEN=hunter2 npm publish', 'FOO_TOKEN=*** npm publish'],
  ['export DB_PASS="two \\" words"; ls', 'export DB_PASS=***; ls'],
  ["PGPASSWORD='a b' psql", 'PGPASSWORD=*** psql'],
  ['tool --password hunter2 --verbose', 'tool --password *** --verbose'],
  ['tool --api-key=hunter2', 'tool --api-key=***'],
  ['curl -H "Authorization: Basic aGk=" host', 'curl -H "Authorization: Basic ***" host'],
  ['curl -H "X-Api-Key: hunter2" host', 'curl -H "X-Api-Key: ***" host'],
  ['git clone https://me:p@ss@host/x', 'git clone https://me:***@host/x'],
  ['curl -su me:hunter2 host', 'curl -su *** host'],
  ['curl "host?a=1&access_token=hunter2&b=2"', 'curl "host?a=1&access_token=***&b=2"'],
  [`curl -d '{"password": "hunter2"}'`, `curl -d '{"password": ***}'`],
  ['mysql -h db -phunter2 shop', 'mysql -h db -p*** shop'],
  ['docker login -p hunter2 host', 'docker login -p *** host'],
  ['aws configure set aws_secret_access_key hunter2', 'aws configure set aws_secret_access_key ***'],
  [`echo "${keyBlock('short')}" > id`, 'echo "***" > id'],
])('masks %s', (command, masked) => {
  expect(maskSecrets(command)).toBe(masked);
});

test.each([
  'git push -u origin main',
  'mkdir -p src/auth && cat src/token.ts',
  'git commit --author=Me -m "Count tokens"',
  'docker login --password-stdin host',
  'git clone ssh://git@host:22/x',
])('leaves %s as it is', (command) => {
  expect(maskSecrets(command)).toBe(command);
});

// Quadratic work on these would run into the test's time limit.
test.each(['token', '-', 'a://b:', 'eyJ', ' ', 'mysql ', 'set ', '-----BEGIN PRIVATE KEY-----', 'pass="\\'])(
  'gets through a megabyte of %j',
  (piece) => {
    const text = piece.repeat(1_000_000 / piece.length);
    expect(maskSecrets(`A_TOKEN=hunter2 ${text}`)).toMatch(/^A_TOKEN=\*\*\* /);
    expect(findSecrets(text)).toEqual([]);
  },
);
