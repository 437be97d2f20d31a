// The real npm, against a registry of our own on loopback.
import { createServer } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { project } from '../support';

const manifest = { name: 'shop', version: '1.0.0', dependencies: { leaky: '1.0.0' } };
const FILES = {
  'package.json': JSON.stringify(manifest, null, 2),
  'package-lock.json': JSON.stringify({
    lockfileVersion: 3,
    packages: { '': manifest, 'node_modules/leaky': { version: '1.0.0' } },
  }),
};
const release = (version) => ({ name: 'leaky', version, dist: { tarball: `http://127.0.0.1/leaky-${version}.tgz` } });
const PACKUMENT = {
  name: 'leaky',
  'dist-tags': { latest: '2.0.0' },
  versions: { '1.0.0': release('1.0.0'), '2.0.0': release('2.0.0') },
};
const ADVISORIES = { leaky: [{ id: 1, url: '', title: 'It leaks', severity: 'high', vulnerable_versions: '<2.0.0' }] };

async function startRegistry() {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.setHeader('content-type', 'application/json');
    request.resume().on('end', () => response.end(JSON.stringify(request.method === 'POST' ? ADVISORIES : PACKUMENT)));
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  return { server, requests, env: { npm_config_registry: `http://127.0.0.1:${server.address().port}/` } };
}

const registry = await startRegistry();
afterAll(() => registry.server.close());

test('npm is asked only with --deps, and reports what reaches the threshold', async () => {
  const { env, requests } = registry;
  const { check } = project({ ...FILES, 'docs/mault.yaml': 'Detectors: { dependencyHealth: { enabled: true } }' });
  expect([(await check(['--level', 'full', 'package.json'], { env })).found, requests]).toEqual([[], []]);
  expect(await check(['--deps'], { env })).toMatchObject({
    code: 1,
    findings: [
      { rule: 'outdated-dependency', severity: 'warning', line: 5, fix: 'Run npm install leaky@2.0.0 and test.' },
      { rule: 'vulnerable-dependency', severity: 'error', message: 'leaky has a high vulnerability: It leaks' },
    ],
  });
  const lenient = project({ ...FILES, 'docs/mault.yaml': 'Detectors: { UC16: { severityThreshold: critical } }' });
  expect((await lenient.check(['--deps'], { env })).found).toEqual(['outdated-dependency package.json']);
});

test('says so when the registry hangs up', async () => {
  const { server, env } = await startRegistry();
  server.on('connection', (socket) => socket.destroy());
  const { code, findings } = await project(FILES).check(['--deps'], { env });
  server.close();
  expect([code, findings.map(({ message }) => /^npm \w+ could not reach a registry/.test(message))]).toEqual([
    0,
    [true, true],
  ]);
});
