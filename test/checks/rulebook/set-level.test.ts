import { expect, test } from 'vitest';
import { withLevel } from '../../../src/checks/rulebook/set-level';
import { read, scratchRepo } from '../../support/scratch';

test.each([
  ['version: 1\nlevel: balanced # or full\n', 'version: 1\nlevel: full # or full\n'],
  ['# level: gentle\r\nlevel : "Gentle"\r\n', '# level: gentle\r\nlevel : "full"\r\n'],
  ['version: 1 # ours\r\nstrict: false\r\n', 'version: 1 # ours\r\nlevel: full\r\nstrict: false\r\n'],
  ['lint:\n  level: high\nlevel: gentle\n', 'lint:\n  level: high\nlevel: full\n'],
  ['level: # to come\n', 'level: full # to come\n'],
  ['level: ｇｅｎｔｌｅ.\n', 'level: full\n'],
  ['level: strictest\n', 'level: full\n'],
  ['strict: false', 'strict: false\nlevel: full\n'],
  ['', 'level: full\n'],
  ['{ "version": 1, "level": "gentle" }', '{ "version": 1, "level": "full" }'],
  ['{ "version": 1 }', '{ "level": "full", "version": 1 }'],
])('the level is set in %j', (before, after) => {
  expect(withLevel(Buffer.from(before), 'full').toString()).toBe(after);
});

test.each(
  Object.entries({
    'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  }),
)('a rulebook in %s stays in it', (_, encode) => {
  expect(withLevel(encode('level: gentle # café\n'), 'full')).toEqual(encode('level: full # café\n'));
});

test('a rulebook that does not parse is left alone', () => {
  expect(() => withLevel(Buffer.from('level: gentle\ngates: [\n'), 'full')).toThrow(/docs\/mault\.yaml:\d/);
});

test('mault level sets it, and says what each level runs', async () => {
  const repo = scratchRepo({ 'docs/mault.yaml': 'version: 1\ntempFiles: { enabled: false }\n' });
  const { level, levels } = JSON.parse((await repo.mault(['level', 'gentle', '--json'])).stdout);
  expect(level).toBe('gentle');
  expect(levels[0]).toEqual({ name: 'gentle', detectors: ['monolithDetection', 'fileProliferation'] });
  expect(read(repo.root, 'docs/mault.yaml')).toBe('version: 1\nlevel: gentle\ntempFiles: { enabled: false }\n');
});
