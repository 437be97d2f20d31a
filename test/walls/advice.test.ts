import { expect, test } from 'vitest';
import { adviceOn } from '../../src/walls/advice';
import { closed, open } from '../../src/walls/mounts';

const checkout = { root: '/w/a', main: '/w/shop', gitDir: '/w/shop/.git/worktrees/a', commonDir: '/w/shop/.git' };
const mounts = [open('/w/a'), closed('/w/a/.mault')];
const advise = (output) => adviceOn(output, { checkout, env: { HOME: '/w/home' }, cwd: '/w/a', mounts });

test.each([
  ["touch: cannot touch '/w/home/a b': Read-only file system", '/w/home/a b', 'home folder'],
  ['mkdir: cannot create directory ‘/w/x’: Read-only file system', '/w/x', 'outside your checkout'],
  ['tool.sh: 1: cannot create /w/shop/a b: Read-only file system', '/w/shop/a b', 'main checkout'],
  ['bash: line 1: ../shop/x: Read-only file system', '/w/shop/x', 'main checkout'],
  ['(eval):1: read-only file system: .mault/x', '/w/a/.mault/x', 'records'],
  ["Error: EROFS: read-only file system, rename '/w/a/x' -> '/w/home/x'", '/w/home/x', 'home folder'],
  ["OSError: [Errno 30] Read-only file system: '/w/shop/.git/hooks/x'", '/w/shop/.git/hooks/x', 'hooks'],
  ['go: open /w/home/go/bin/x: read-only file system', '/w/home/go/bin/x', 'home folder'],
  ['Read-only file system @ rb_sysopen - /w/home/x (Errno::EROFS)', '/w/home/x', 'home folder'],
  ['java.io.FileNotFoundException: /w/home/x (Read-only file system)', '/w/home/x', 'home folder'],
  [
    "fatal: cannot lock ref 'refs/heads/main': Unable to create '/w/shop/.git/refs/heads/main.lock': Read-only file system",
    '/w/shop/.git/refs/heads/main.lock',
    'own branch',
  ],
  ["rm: cannot remove '.mault': Device or resource busy", '/w/a/.mault', 'records'],
])('%s', (output, path, wall) => {
  expect(advise(output)).toEqual([expect.stringMatching(new RegExp(`^${path} lies .*${wall}.* Instead: `))]);
});

test('a complaint that names no path gets the walls in general, and each wall is told of once', () => {
  expect(advise('Caused by:\n  Read-only file system (os error 30)')).toEqual([
    expect.stringContaining('package caches'),
  ]);
  expect(
    advise(['/w/home/a', '/w/home/b', '/w/shop/c'].map((path) => `${path}: Read-only file system`).join('\n')),
  ).toHaveLength(2);
});

test("something busy in an open place is not the walls' doing", () => {
  expect(advise("EBUSY: resource busy or locked, unlink '/w/a/db'")).toEqual([]);
});
