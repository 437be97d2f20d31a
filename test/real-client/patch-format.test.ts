// Our reading of apply_patch is right only if Codex's own program leaves the same files.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { updated } from '../../src/effects/patch/update';
import { SAMPLES, whole } from '../effects/patch/samples';
import { codex } from '../support/clients/codex';
import { binOf } from '../support/clients/drive';
import { put, read, scratchFolder } from '../support/scratch';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
const packages = join(binOf(codex), '../@openai');
const program = join(
  packages,
  filesIn(packages).find((name) => /\/bin\/codex$/.test(name)),
);

function applied(before, body) {
  const cwd = scratchFolder();
  put(cwd, { f: before });
  // As Codex runs it.
  const env = { HOME: cwd, CODEX_APPLY_PATCH_PRESERVE_LINE_ENDINGS: '1' };
  if (spawnSync(program, ['--codex-run-as-apply-patch', whole(body)], { cwd, env }).status !== 0) return undefined;
  return Object.fromEntries(filesIn(cwd).map((name) => [name, read(cwd, name)]));
}

test.each(Object.entries(SAMPLES))('%s', (_, [before, body, after]) => {
  expect(applied(before, body)).toEqual(after);
});

test('generated updates', () => {
  const line = fc.constantFrom('a', 'b', ' a', 'b ', '');
  const change = fc.tuple(fc.constantFrom(' ', '-', '+'), line).map((parts) => parts.join(''));
  const hunk = fc.tuple(fc.constantFrom('@@', '@@', '@@ a'), fc.array(change, { minLength: 1, maxLength: 3 }));
  const file = fc.tuple(fc.array(line, { minLength: 4, maxLength: 10 }), fc.constantFrom('\n', '\r\n'));
  let fitting = 0;
  const agrees = fc.property(file, fc.array(hunk, { minLength: 1, maxLength: 2 }), ([lines, end], hunks) => {
    const [before, body] = [lines.join(end), hunks.flat(2)];
    const after = applied(before, ['*** Update File: f', ...body].join('\n'))?.f;
    fitting += Number(after !== undefined);
    expect(updated(before, body)).toBe(after);
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
  expect(fitting).toBeGreaterThan(100);
});
