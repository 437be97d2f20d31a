import { expect, test } from 'vitest';
import { ROOT, read } from '../support/scratch';

test('the name and the page say that it is independent', () => {
  const { displayName, description } = JSON.parse(read(ROOT, 'editor/dist/extension/package.json'));
  for (const text of [displayName, description, read(ROOT, 'editor/dist/extension/README.md')])
    expect(text).toMatch(/independent/);
});
