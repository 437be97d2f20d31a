import { test } from 'vitest';

/** Tests that share one window and build on each other. After a failure the rest are skipped, and a picture is left. */
export function stepsIn(window) {
  let hasFailed = false;
  return (name, body) =>
    test(name, async ({ skip }) => {
      skip(hasFailed, 'an earlier step failed');
      try {
        await body();
      } catch (error) {
        hasFailed = true;
        await window().picture(`failed-${name.replace(/\W+/g, '-').slice(0, 40)}`);
        throw error;
      }
    });
}
