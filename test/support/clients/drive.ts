// A real client from test/clients, against a scripted API on loopback. What differs is in the files beside this one.
import { execFileSync } from 'node:child_process';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { ROOT, run } from '../scratch';

const installed = new Set();

/** The folder that holds the client's command. The first use installs it. */
export function binOf({ name }) {
  if (!installed.has(name))
    execFileSync(process.execPath, [join(ROOT, 'test/clients/install.mjs'), name], { stdio: 'inherit' });
  installed.add(name);
  return join(ROOT, 'test/clients', name, 'node_modules/.bin');
}

/**
 * Sets the client up in `home`, and gives the `env` that puts it on the PATH and points it at this server.
 * `answer({ prompts, seen, results, request })` gives the model's next step, `{ tool, input }` or `{ text }`, and may
 * add an `id` to it; `results` maps such an id to the text that the tool returned. `prompts` is what the user's turns
 * said, and `seen` all that the model was sent. `options` are the client's own.
 */
export async function serve(client, home, answer, options = {}) {
  const PATH = `${binOf(client)}:${process.env.PATH}`;
  const [requests, results] = [[], {}];
  const server = createServer(async (incoming, response) => {
    const body = Buffer.concat(await incoming.toArray()).toString();
    if (incoming.method !== 'POST' || !client.route.test(incoming.url)) return void response.writeHead(404).end('{}');
    const request = JSON.parse(body);
    const send = (step, id) => {
      const { events, whole } = client.reply(step, id, request, incoming.url);
      response.writeHead(200, { 'content-type': events ? 'text/event-stream' : 'application/json' });
      response.end(events?.map((event) => `${event}\n\n`).join('') ?? JSON.stringify(whole));
    };
    const { isAside, prompts, returned } = client.read(request);
    // Clients ask side questions, such as for a title.
    if (isAside) return send({ text: '{}' }, 'side');
    requests.push(request);
    for (const [id, text] of returned) results[id.replace(/^.*call_/, '')] = text;
    const step = (await answer({ prompts, seen: textsIn(request), results, request })) ?? { text: 'done' };
    send(step, `call_${step.id ?? `n${requests.length}`}`);
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  const env = { PATH, ...client.setUp(`http://127.0.0.1:${server.address().port}`, home, options) };
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { env, requests, results, close };
}

/**
 * An `answer` that plays `scripts`: each maps a marker in a conversation's prompt to its steps, and the last that fits
 * is taken. A step may be a function of the results so far. That of step 2 of MAIN is `results.MAIN_2`.
 */
export function playing(scripts) {
  const taken = {};
  return async ({ prompts, results }) => {
    const name = Object.keys(scripts).findLast((marker) => prompts.includes(marker));
    if (!name) return undefined;
    taken[name] = (taken[name] ?? -1) + 1;
    const step = scripts[name][taken[name]];
    return { text: 'done', ...(typeof step === 'function' ? await step(results) : step), id: `${name}_${taken[name]}` };
  };
}

/** Runs one headless session that trusts the folder and its hooks, on the first of `scripts`. */
export async function drive(client, { cwd, env, scripts, args = [], ...options }) {
  const api = await serve(client, env.HOME, playing(scripts), options);
  const argv = [join(binOf(client), client.name), ...client.headless(Object.keys(scripts)[0], args)];
  const PATH = `${binOf(client)}:${env.PATH}`;
  const outcome = await run(argv, { cwd, env: { ...api.env, ...client.trust, ...env, PATH } }).finally(api.close);
  return { ...outcome, results: api.results, requests: api.requests, seen: textsIn(api.requests) };
}

export function textsIn(value) {
  if (typeof value === 'string') return value;
  return value && typeof value === 'object' ? Object.values(value).map(textsIn).join('\n') : '';
}
