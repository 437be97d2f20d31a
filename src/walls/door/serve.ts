// The socket through which mault commands inside the walls reach the records outside. bin/door.cjs is its other end.
// Any script can call it, so a request brings nothing but words: the command runs in a process of its own, with this
// process's environment, and is judged there as the session's.
import { spawn } from 'node:child_process';
import { closeSync, openSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { findCheckout } from '../../git/layout';
import { PACKAGE_ROOT } from '../../support/package';
import { isWithin } from '../../support/paths';
import { messageOf } from '../../support/problem';
import { type DoorRequest, requestOf } from './request';

/** Those that need the records. Any other runs inside, so no file that it writes or program that it starts gets out. */
export const OUTSIDE =
  'task receipt status log audit conversation zone resume doctor clean init uninstall start run eval'.split(' ');
const LONGEST_REQUEST = 4 * 1024 * 1024;

type Reply = { stdout: string } | { stderr: string } | { code: number } | { inside: true };

/** Never throws, and keeps no process alive. Gives the function that closes it. `name` is this process's socket. */
export function serveCommands(env: NodeJS.ProcessEnv, name: 'resident' | 'launcher'): () => void {
  const callers = new Set<Socket>();
  const server = createServer((socket) => {
    callers.add(socket);
    socket.on('error', () => {}).on('close', () => callers.delete(socket));
    readRequest(socket, (line) => answer(socket, line, env));
  });
  let folder: number | undefined;
  try {
    if (!env.MAULT_WALLS) return () => {};
    // A socket's path may be only about a hundred bytes long.
    folder = openSync(`${env.MAULT_WALLS}/door`, 'r');
    const path = `/proc/self/fd/${folder}/${name}`;
    rmSync(path, { force: true });
    server
      .on('error', () => {})
      .listen(path)
      .unref();
  } catch {
    // A command that finds no door says so.
  }
  return () => {
    for (const socket of callers) socket.destroy();
    server.close(() => folder === undefined || closeSync(folder));
  };
}

function readRequest(socket: Socket, take: (line: string) => void): void {
  let text = '';
  const read = (more: string) => {
    text += more;
    if (text.length > LONGEST_REQUEST) socket.destroy();
    else if (more.includes('\n')) {
      socket.off('data', read);
      take(text.slice(0, text.indexOf('\n')));
    }
  };
  socket.setEncoding('utf8').on('data', read);
}

function answer(socket: Socket, line: string, env: NodeJS.ProcessEnv): void {
  try {
    const request = requestOf(line);
    const repository = findCheckout(request.cwd)?.commonDir;
    const isOurs = repository !== undefined && isWithin(`${repository}/mault/walls`, env.MAULT_WALLS ?? '');
    if (isOurs && OUTSIDE.includes(request.args[0] ?? '')) run(socket, request, env);
    else end(socket, { inside: true });
  } catch (error) {
    fail(socket, error);
  }
}

function run(socket: Socket, { args, ...rest }: DoorRequest, env: NodeJS.ProcessEnv): void {
  const child = spawn(process.execPath, [`${PACKAGE_ROOT}/bin/mault`, ...args], {
    cwd: env.MAULT_WALLS,
    env: { ...env, MAULT_REQUEST: JSON.stringify({ ...rest, args: [] }) },
    stdio: ['ignore', 'pipe', 'pipe'],
    // The person's Ctrl-C is for the client.
    detached: true,
  });
  child.on('error', (error) => fail(socket, error));
  child.on('close', (code) => end(socket, { code: code ?? 1 }));
  for (const name of ['stdout', 'stderr'] as const) {
    const stream = child[name].setEncoding('utf8');
    stream.on(
      'data',
      (text: string) => socket.destroyed || socket.write(lineOf({ [name]: text } as Reply)) || stream.pause(),
    );
    for (const event of ['drain', 'close']) socket.on(event, () => stream.resume());
  }
  socket.on('close', () => child.kill());
}

function fail(socket: Socket, error: unknown): void {
  end(socket, { stderr: `mault: the command could not be run outside the walls: ${messageOf(error)}\n` }, { code: 1 });
}

function end(socket: Socket, ...replies: Reply[]): void {
  if (socket.writable) socket.end(replies.map(lineOf).join(''));
}

function lineOf(reply: Reply): string {
  return `${JSON.stringify(reply)}\n`;
}
