// A real client, kept alive against a scripted API on loopback, that makes one tool call at a time when told to.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { env, ROOT } from './shop.mjs';

function answer(response, id, call) {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const [content_block, delta] = call
    ? [
        { type: 'tool_use', id, name: call[0], input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify(call[1]) },
      ]
    : [
        { type: 'text', text: '' },
        { type: 'text_delta', text: 'done' },
      ];
  const events = [
    {
      type: 'message_start',
      message: { id: `msg_${id}`, type: 'message', role: 'assistant', model: 'scripted', content: [], usage },
    },
    { type: 'content_block_start', index: 0, content_block },
    { type: 'content_block_delta', index: 0, delta },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason: call ? 'tool_use' : 'end_turn' }, usage },
    { type: 'message_stop' },
  ];
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.end(events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(''));
}

export async function liveClient([program, ...args], cwd) {
  const server = createServer(async (incoming, response) => {
    const at = performance.now();
    const body = Buffer.concat(await incoming.toArray()).toString();
    if (!/^\/v1\/messages(\?|$)/.test(incoming.url)) return void response.writeHead(404).end('{}');
    const { tools, messages } = JSON.parse(body);
    if (tools?.length) server.emit('turn', { at, messages, response });
    else answer(response, 'side');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const child = spawn(program, args, {
    cwd,
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      ...env,
      PATH: `${ROOT}/test/client/node_modules/.bin:${env.PATH}`,
      ANTHROPIC_BASE_URL: `http://127.0.0.1:${server.address().port}`,
      ANTHROPIC_API_KEY: 'scripted',
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      DISABLE_AUTOUPDATER: '1',
    },
  });
  const ended = once(child, 'exit');
  child.on(
    'exit',
    (code) => server.listenerCount('turn') && server.emit('error', new Error(`${program} exited with ${code}`)),
  );
  let [turn] = await once(server, 'turn');
  let count = 0;
  return {
    /** The time from the model's call to the client's next request, and the call's result. */
    async call(...call) {
      const id = `toolu_${count++}`;
      const began = performance.now();
      answer(turn.response, id, call);
      [turn] = await once(server, 'turn');
      const result = turn.messages.flatMap(({ content }) => content).findLast((block) => block.tool_use_id === id);
      const text =
        typeof result.content === 'string' ? result.content : result.content.map((part) => part.text).join('');
      return { ms: turn.at - began, text, isRefused: result.is_error === true };
    },
    async end() {
      child.kill();
      await ended;
      server.close().closeAllConnections();
    },
  };
}
