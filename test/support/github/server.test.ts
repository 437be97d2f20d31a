// The test server itself, where a fault of its own would fail other tests at random.
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { FakeGitHub } from './server';

test('the test server outlives a client that is killed in mid-request', async () => {
  const hub = new FakeGitHub(() => '');
  const { port } = new URL((await hub.start()).HTTP_PROXY);
  hub.file({ title: 'Task' });
  const post = (body, length = body.length) => {
    const socket = connect(Number(port), '127.0.0.1');
    const head = `Host: api.github.localhost\r\nAuthorization: token dummy\r\nConnection: close\r\nContent-Length: ${length}`;
    socket.write(`POST http://api.github.localhost/repos/acme/shop/issues/1/labels HTTP/1.1\r\n${head}\r\n\r\n${body}`);
    return socket;
  };
  await once(post('{"lab', 99).resume().end(), 'close');
  expect(await text(post(''))).toMatch(/^HTTP\/1.1 400/);
  expect(await text(post('{"lab'))).toMatch(/^HTTP\/1.1 400/);
  expect(await text(post('{"labels":["a"]}'))).toMatch(/^HTTP\/1.1 200/);
  expect(hub.item(1).labels).toEqual(['a']);
});
