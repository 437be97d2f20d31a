import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { CODEX_HOOKS } from '../../../src/hosts/codex/trust';
import { GEMINI_HOOKS } from '../../../src/hosts/gemini/trust';
import {
  demandSound,
  isComplete,
  ourLines,
  withOurHooks,
  withoutOurHooks,
} from '../../../src/hosts/registration/hook-file';
import { put, read, run, scratchRepo } from '../../support/scratch';

const THEIRS = '{ "matcher": "x", "hooks": [{ "type": "command", "command": "./lint.sh" }] }';

describe("a file of the person's", () => {
  test.each([
    ['other settings', '{\n    "ui": { "theme": "dark" }\n}\n'],
    ['hooks of their own', `{\n\t"hooks": {\n\t\t"BeforeTool": [${THEIRS}],\n\t\t"Notification": [${THEIRS}]\n\t}\n}`],
    ['comments and CRLF', '// Ours\r\n{\r\n  "a": 1 // why\r\n}\r\n'],
    ['a script of the same name', '{"hooks":{"BeforeTool":[{"hooks":[{"command":"node tools/hooks/gemini.cjs"}]}]}}'],
  ])('with %s gets the hooks once, and is left as it was', (_, before) => {
    const after = withOurHooks(before, GEMINI_HOOKS);
    demandSound(after, GEMINI_HOOKS, 'file');
    expect([isComplete(before, GEMINI_HOOKS), isComplete(after, GEMINI_HOOKS)]).toEqual([false, true]);
    expect(withOurHooks(after, GEMINI_HOOKS)).toBe(after);
    expect(withoutOurHooks(after, GEMINI_HOOKS)).toBe(before);
  });

  test('keeps its hooks in their places, by which Codex knows that they were reviewed', () => {
    const { hooks } = JSON.parse(withOurHooks(`{"hooks":{"PreToolUse":[${THEIRS}]}}`, CODEX_HOOKS));
    expect(hooks.PreToolUse).toEqual([JSON.parse(THEIRS), { hooks: [CODEX_HOOKS.handler()] }]);
  });

  test('keeps a hook that was added beside ours', () => {
    const file = JSON.parse(withOurHooks(undefined, CODEX_HOOKS));
    file.hooks.Stop[0].hooks.push({ command: 'say done' });
    expect(JSON.parse(withoutOurHooks(JSON.stringify(file), CODEX_HOOKS))).toEqual({
      hooks: { Stop: [{ hooks: [{ command: 'say done' }] }] },
    });
  });

  test.each([
    ['{\n"hooks": {,}\n}', /file:2: not valid JSON/],
    ['{\n"hooks": {\n"Stop": {}}}', /file:3: .*Stop/],
    ['// no\n{}', /file:1: not valid JSON/],
    ['[]', /file:1: /],
    ['{\n"theme": "caf\uFFFD"}', /file:2: .*UTF-8/],
  ])('is refused when it is %j', (text, fault) => {
    expect(() => demandSound(text, CODEX_HOOKS, 'file')).toThrow(fault);
  });

  test("is changed by a teammate only where its line would not reach that one's copy", () => {
    const as = (HOME, XDG_DATA_HOME, text) => {
      vi.stubEnv('HOME', HOME).stubEnv('XDG_DATA_HOME', XDG_DATA_HOME);
      return withOurHooks(text, CODEX_HOOKS);
    };
    const first = as('/home/a', '', undefined);
    const [second, third] = [as('/home/b', '', first), as('/home/c', '/data/c', first)];
    vi.unstubAllEnvs();
    expect(second).toBe(first);
    expect(ourLines(third, CODEX_HOOKS, 'Stop')).toEqual([expect.stringContaining(' /data/c/mault-runtime/hooks/')]);
  });
});

test('init registers three clients side by side, doctor tries each hook, and uninstall leaves no trace', async () => {
  const own = { '.gemini/settings.json': '{\n  // Ours\n  "ui": {}\n}\n', '.github/hooks/lint.json': '{}' };
  const repo = scratchRepo(own);
  const files = ['.codex/hooks.json', '.github/hooks/mault.json', '.gemini/settings.json'];
  for (const host of ['codex', 'copilot', 'gemini']) {
    const { code, stdout } = await repo.mault(['init', '--host', host]);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`mault start worker --host ${host}`)]);
  }
  expect(read(repo.root, '.mault/policy.yaml')).toMatch(/^(# )?sandbox: { required: false }$/m);
  const guards = async () =>
    JSON.parse((await repo.mault(['doctor', '--json'])).stdout)
      .checks.filter(({ check }) => check === 'guard')
      .slice(1)
      .map(({ status, message }) => `${status} ${message}`);
  expect(await guards()).toEqual(
    files.map((file) => expect.stringContaining(`ok the hook in ${file} refused a write`)),
  );
  expect(['.codex', '.copilot', '.gemini'].filter((name) => existsSync(join(repo.home, name)))).toEqual([]);

  // As for a teammate who has the committed file and no mault.
  rmSync(join(repo.home, '.local/share/mault-runtime/hooks'), { recursive: true });
  put(repo.root, { '.mault/current-task.json': '{"role":"worker","zone":["src/**"]}' });
  const line = JSON.parse(read(repo.root, files[1])).hooks.PreToolUse[0].bash;
  expect(await run(['sh', '-c', line], { cwd: repo.root, env: repo.env })).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(await guards()).toEqual(files.map(() => 'failed the hook does not work: it let the write through'));

  await repo.mault(['uninstall', '--purge']);
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
});
