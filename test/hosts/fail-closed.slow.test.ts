// Codex and Gemini run a call whose hook has failed, and Copilot's model would not read why it was refused.
import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DIALECTS, heard, sessionIn } from '../support/clients/events';
import { put, ROOT, read, scratchFolder } from '../support/scratch';
import { makeShop } from '../support/shop';

const SCRIPT = { command: 'node tool.js' };
const LATE = {
  'hooks/load.cjs': 'exports.replyTo = () => new Promise(() => {});',
  'hooks/all-events.cjs': read(ROOT, 'hooks/all-events.cjs').replace(/(?<=LAST_MS = )[\d_]+/, '500'),
};

/** The launcher with one of its files replaced. */
function brokenCopy(files) {
  const root = scratchFolder();
  cpSync(join(ROOT, 'hooks'), join(root, 'hooks'), { recursive: true });
  put(root, { 'dist/hook.cjs': 'not a bundle (', ...files });
  return root;
}

describe.each(Object.keys(DIALECTS))('%s fails closed', (name) => {
  const [shop, unmanaged] = [makeShop(), makeShop('none')];
  const PATH = scratchFolder();
  symlinkSync(execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim(), join(PATH, 'git'));

  test('on an event that makes no sense', async () => {
    expect(heard(name, 'before', await sessionIn(name, shop).raw('{"cut')).rule).toBe('error');
    expect(await sessionIn(name, unmanaged).raw('{"cut')).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test.each([
    ['a damaged bundle', {}, {}],
    ['a damaged launcher', { 'hooks/load.cjs': '(' }, {}],
    ['an answer that never comes', LATE, {}],
    ['no Node', { 'hooks/with-node.sh': '. "${1%/*}/without-node.sh"' }, { PATH }],
  ])('with %s, but never on a prompt or with no role', async (_, files, env) => {
    const options = { root: brokenCopy(files), env };
    const session = sessionIn(name, shop, options);
    expect((await session.before('Bash', SCRIPT)).refusal).toMatch(/^BLOCKED \[error\] .+\nInstead: .+/);
    expect((await session.send('prompt', { prompt: 'Go on' })).refusal).toBeUndefined();
    expect((await sessionIn(name, unmanaged, options).before('Bash', SCRIPT)).refusal).toBeUndefined();
  });
});
