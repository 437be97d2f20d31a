import { expect, test } from 'vitest';
import { editsOfPatch } from '../../../src/effects/patch/parse';
import { effectsOfCommand } from '../../../src/effects/shell/walk';
import { editEffects } from '../../../src/effects/tools/edits';
import { shellQuote } from '../../../src/support/text';
import { put, scratchFolder } from '../../support/scratch';
import { summaryOf, worldAt } from '../shop';
import { SAMPLES, whole } from './samples';

const root = scratchFolder();
const WAYS = {
  tool: (patch) => editEffects(editsOfPatch(patch), worldAt(root)),
  'here-document': (patch) => effectsOfCommand(`apply_patch <<'EOF'\n${patch}EOF`, worldAt(root)),
  argument: (patch) => effectsOfCommand(`cd / && cd ${root} && applypatch ${shellQuote(patch)}`, worldAt(root)),
};

function filesLeft(effects) {
  const written = effects.filter(({ kind }) => kind === 'write');
  const files = written.map(({ path, result }) => [path.slice(root.length + 1), result()]);
  return files.some(([, text]) => text === undefined) ? undefined : Object.fromEntries(files);
}

test.each(Object.entries(SAMPLES))('the resulting text, with %s', (_, [before, body, after]) => {
  put(root, { f: before });
  for (const [way, effectsOf] of Object.entries(WAYS)) expect(filesLeft(effectsOf(whole(body))), way).toEqual(after);
});

test.each([
  ['*** Update File: f\n*** Move to: g\n@@\n-a\n*** Delete File: h', '<f -f +g -h'],
  ['*** Update File: f\n  *** Move to: g\n@@\n-a', '<f -f +g'],
  ['*** Update File: f\n@@\n-a\n *** Move to: g', '~f'],
  ['*** Add File:  g\x85\r\n+a\r', '+g + g'],
  ['*** Add File: file:///g\n+a', '+file:/g'],
  ['*** Add File: g\nno plus\n*** End Patch\n*** Delete File: f', '+g -f'],
])('the files of %j', (body, summary) => {
  put(root, { f: 'a\n' });
  for (const [way, effectsOf] of Object.entries(WAYS))
    expect(summaryOf(effectsOf(whole(body)), root), way).toBe(summary);
});

test('a later section finds what an earlier one has left', () => {
  put(root, { f: 'a\n' });
  const patch = whole('*** Update File: f\n@@\n-a\n+b\n*** Update File: f\n@@\n-b\n+c');
  for (const effectsOf of Object.values(WAYS)) expect(filesLeft(effectsOf(patch))).toEqual({ f: 'c\n' });
});

test('a patch that cannot be seen is checked afterwards', () => {
  for (const command of ['make-patch | apply_patch', 'apply_patch "$(make-patch)"'])
    expect(effectsOfCommand(command, worldAt(root))).toContainEqual({
      kind: 'opaque',
      what: expect.stringMatching(/^apply_patch/),
    });
});
