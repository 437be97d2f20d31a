// A `mault` for the shell scripts of tests. It hands its command to a reused process, which runs it under its own id.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { canReuse, runReused } from './pool';

const SERVER = Symbol.for('mault shim');

/** What reads its input, or lasts, is left to a process of its own. */
const script = (mault, port) => `#!/bin/bash
case " $* " in " status-line "* | " lsp "* | " start "* | " run "* | *" - "* | *" --watch "*) exec '${mault}' "$@" ;; esac
exec 3<>/dev/tcp/127.0.0.1/${port} || exit
words=($$ $PPID "$PWD" $# "$@")
for name in $(compgen -e); do words+=("$name=\${!name}"); done
printf '%s\\0' \${#words[@]} "\${words[@]}" >&3
for part in code stdout stderr; do IFS= read -r -d '' -u 3 $part || exit; done
[ "$code" != own ] || exec '${mault}' "$@" 3<&-
printf %s "$stdout"
printf %s "$stderr" >&2
exit $code
`;

export const environmentOf = (pairs) => Object.fromEntries(pairs.map((pair) => /^(.*?)=(.*)$/s.exec(pair).slice(1)));

async function answer(mault, [pid, ppid, cwd, count, ...rest], signal) {
  const env = environmentOf(rest.splice(Number(count)));
  if (!canReuse(env)) return ['own', '', ''];
  const ids = { pid: Number(pid), ppid: Number(ppid) };
  const { code, stdout, stderr } = await runReused([mault, ...rest], { cwd, env, ids, signal });
  return [code ?? 1, stdout, stderr];
}

async function serve(mault) {
  const server = createServer((socket) => {
    const ended = new AbortController();
    let sent = '';
    socket.on('error', () => {}).on('close', () => ended.abort());
    socket.setEncoding('utf8').on('data', async (text) => {
      sent += text;
      const [count, ...words] = sent.split('\0').slice(0, -1);
      if (words.length === Number(count)) socket.end(`${(await answer(mault, words, ended.signal)).join('\0')}\0`);
    });
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

export async function writeShim(folder, mault) {
  process[SERVER] ??= serve(mault);
  writeFileSync(join(folder, 'mault'), script(mault, await process[SERVER]), { mode: 0o755 });
}
