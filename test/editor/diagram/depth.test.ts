import { expect, test } from 'vitest';
import { depthThatFits } from '../../../editor/src/diagram/depth';

const folders = (count, pathOf) => Array.from({ length: count }, (_, at) => pathOf(at));

test.each([
  [folders(30, (at) => `src/${at}`), undefined],
  [folders(100, (at) => `src/${at % 10}/${at}`), 2],
  [folders(100, (at) => `src/main/java/${at}`), 4],
  [folders(100, (at) => `${at}`), 1],
])('a diagram of many folders is drawn less deep, but never as one box: %#', (all, depth) => {
  expect(depthThatFits(all, 1)).toBe(depth);
});
