// As much of MCP as a server with one unlisted tool needs. The protocol's own library would add about 180 ms to the
// start of every session; the tests speak to this through that library's client.
import { type Fields, fieldsAt, textAt } from '../hosts/payload';
import { tryJson } from '../state/stored';
import { isMap } from '../support/objects';
import { messageOf } from '../support/problem';
import type { Line } from './lines';

/** Newest first. They do not differ in what is used here. */
const VERSIONS = ['2025-11-25', '2025-06-18', '2025-03-26', '2024-11-05'];
const ERRORS = { parse: -32700, method: -32601, internal: -32603 };

export interface Service {
  info: { name: string; version: string };
  call(toolArguments: Fields, isTooLong: boolean): Promise<string | undefined>;
}

/** The line to answer with; undefined for a notification. Never rejects. */
export async function respond(line: Line, service: Service): Promise<string | undefined> {
  const message = 'text' in line ? tryJson(line.text) : guessedFrom(line.ends);
  const answer = (id: unknown, body: object) => JSON.stringify({ jsonrpc: '2.0', id, ...body });
  if (!isMap(message)) return answer(null, { error: { code: ERRORS.parse, message: 'Parse error' } });
  if (message.id === undefined || message.method === undefined) return undefined;
  try {
    const result = await resultOf(message, 'ends' in line, service);
    return answer(message.id, result ? { result } : { error: { code: ERRORS.method, message: 'Method not found' } });
  } catch (error) {
    // The hooks are registered to refuse on an error.
    return answer(message.id, { error: { code: ERRORS.internal, message: messageOf(error) } });
  }
}

async function resultOf(request: Fields, isTooLong: boolean, service: Service): Promise<object | undefined> {
  const params = fieldsAt(request, 'params');
  switch (request.method) {
    case 'initialize': {
      const protocolVersion = VERSIONS.find((one) => one === textAt(params, 'protocolVersion')) ?? VERSIONS[0];
      return { protocolVersion, capabilities: { tools: {} }, serverInfo: service.info };
    }
    case 'ping':
      return {};
    case 'tools/list':
      // So the model can neither see the tool nor call it.
      return { tools: [] };
    case 'tools/call': {
      const text = await service.call(fieldsAt(params, 'arguments'), isTooLong);
      return { content: text ? [{ type: 'text', text }] : [] };
    }
    default:
      return undefined;
  }
}

/** Only a call can be that long. Its short fields stand at its ends, and a quote within a field has a backslash. */
function guessedFrom(ends: string): Fields {
  const pairs = [...ends.matchAll(/[{,]\s*"(\w+)":\s*(\d+|"[^"\\]*")/g)];
  const fields = Object.fromEntries(pairs.map(([, name = '', value = '']) => [name, tryJson(value)]));
  return { id: fields.id, method: 'tools/call', params: { arguments: fields } };
}
