import { expect, test } from 'vitest';
import { closed, fixedAbove, needed, open } from '../../src/walls/mounts';

const shown = (mounts) => mounts.map(({ access, path }) => `${access} ${path}`);

test('the innermost mount decides, the later of two at one place, and none is made that changes nothing', () => {
  const mounts = [
    open('/tmp/h/.npm'),
    closed('/home/a'),
    closed('/tmp/h'),
    open('/tmp'),
    open('/tmp/hh'),
    closed('/w'),
    open('/w'),
  ];
  expect(shown(needed(mounts))).toEqual(['open /w', 'open /tmp', 'closed /tmp/h', 'open /tmp/h/.npm']);
});

test('the open folders above a closed one are fixed in place', () => {
  const mounts = [open('/tmp'), closed('/tmp/a/b/shop'), closed('/home/a/shop')];
  expect(shown(fixedAbove(mounts, ['/tmp/a/b/shop', '/home/a/shop']))).toEqual(['open /tmp/a/b', 'open /tmp/a']);
});
