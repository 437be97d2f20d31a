import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { ROOT, read } from '../support/scratch';

test.each([
  ['ubuntu', 'Linux'],
  ['macos', 'macOS'],
  ['windows', 'Windows'],
])('our workflow runs the tests once on %s', (image, os) => {
  const { strategy, steps } = load(read(ROOT, '.github/workflows/test.yml')).jobs.test;
  const applies = (condition = '') => {
    const [, sign, named] = /^runner\.os ([=!])= '(\w+)'$/.exec(condition) ?? [];
    return !sign || (sign === '=') === (named === os);
  };
  expect(strategy.matrix.os).toContain(`${image}-latest`);
  expect(steps.filter((step) => applies(step.if) && /^(\.ci\/run|npm test)$/m.test(step.run))).toHaveLength(1);
});
