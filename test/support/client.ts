// The real Claude Code client, from test/client, against a scripted Messages API on loopback.
import { createServer } from 'node:http';
import { join } from 'node:path';
import { ROOT, run } from './scratch';

export const CLIENT_BIN = join(ROOT, 'test/client/node_modules/.bin');
export const CLAUDE = join(CLIENT_BIN, 'claude');

export function textOf(content) {
  if (typeof content === 'string') return content;
  return (content ?? []).map((block) => block.text ?? textOf(block.content)).join('\n');
}

function stream(response, step, id) {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const send = (type, fields) => response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`);
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send('message_start', {
    message: { id: `msg_${id}`, type: 'message', role: 'assistant', model: 'scripted', content: [], usage },
  });
  const [block, delta] = step.tool
    ? [
        { type: 'tool_use', id: `toolu_${id}`, name: step.tool, input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify(step.input) },
      ]
    : [
        { type: 'text', text: '' },
        { type: 'text_delta', text: step.text },
      ];
  send('content_block_start', { index: 0, content_block: block });
  send('content_block_delta', { index: 0, delta });
  send('content_block_stop', { index: 0 });
  send('message_delta', { delta: { stop_reason: step.tool ? 'tool_use' : 'end_turn' }, usage });
  send('message_stop');
  response.end();
}

/**
 * `answer(request)` gives the model's next step, `{ tool, input }` or `{ text }`, and may add an `id` to it.
 * `results` maps such an id to what the tool returned; `env` points a client at this server.
 * `aside(request)` gives the text for a request without tools, such as a judge's.
 */
export async function scriptedApi(answer, { aside = (_request) => 'done' } = {}) {
  const [requests, results] = [[], {}];
  const server = createServer(async (incoming, response) => {
    const body = Buffer.concat(await incoming.toArray()).toString();
    if (!/^\/v1\/messages(\?|$)/.test(incoming.url)) return void response.writeHead(404).end('{}');
    const request = JSON.parse(body);
    // The client asks side questions, such as for a title, without tools.
    if (!request.tools?.length) return stream(response, { text: aside(request) }, 'side');
    requests.push(request);
    for (const block of request.messages.flatMap(({ content }) => content)) {
      if (block.type !== 'tool_result') continue;
      results[block.tool_use_id.slice('toolu_'.length)] = { error: !!block.is_error, text: textOf(block.content) };
    }
    const step = (await answer(request)) ?? { text: 'done' };
    stream(response, step, step.id ?? `n${requests.length}`);
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  const env = {
    PATH: `${CLIENT_BIN}:${process.env.PATH}`,
    ANTHROPIC_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    ANTHROPIC_API_KEY: 'scripted',
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    DISABLE_AUTOUPDATER: '1',
  };
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { env, requests, results, close };
}

/**
 * Runs one headless session. `scripts` maps a marker in a conversation's prompt to its steps; the first is the
 * main conversation. The result of step 2 of MAIN is `results.MAIN_2`; `seen` is all that the model was sent.
 */
export async function driveClient({ cwd, env, scripts, args = ['--plugin-dir', ROOT], prompt = undefined }) {
  const taken = {};
  const api = await scriptedApi(({ messages }) => {
    const prompts = textOf(messages.filter(({ role }) => role === 'user').flatMap(({ content }) => blocks(content)));
    const name = Object.keys(scripts).find((marker) => prompts.includes(marker));
    if (!name) return undefined;
    taken[name] = (taken[name] ?? -1) + 1;
    return { text: 'done', ...scripts[name][taken[name]], id: `${name}_${taken[name]}` };
  });
  const tools = ['--allowedTools', 'Bash,Write,Edit,Read,Agent,Skill', '--permission-mode', 'acceptEdits'];
  const argv = [CLAUDE, '-p', prompt ?? Object.keys(scripts)[0], '--output-format', 'json', ...tools, ...args];
  const outcome = await run(argv, { cwd, env: { ...env, ...api.env } }).finally(api.close);
  const seen = api.requests.map(({ messages }) => textOf(messages.flatMap(({ content }) => blocks(content))));
  return { ...outcome, results: api.results, requests: api.requests, seen: seen.join('\n') };
}

function blocks(content) {
  return typeof content === 'string' ? [{ text: content }] : content;
}
