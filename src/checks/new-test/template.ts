/** All that a template may know. Nothing here touches the disk. */
export interface TestContext {
  source: string;
  /** Empty for a source that is yet to be written. */
  sourceText: string;
  /** The text of another source in the same folder, if there is one. */
  siblingText: string;
  test: string;
  layer?: string;
  /** The tests of the same language that lie nearest to `test`, the nearest first. */
  neighbours: { path: string; text: string }[];
  /** The manifests and tool settings from the folder of `test` upwards, the nearest first. */
  manifests: { path: string; text: string }[];
}

export interface Framework {
  name: string;
  /** How a test that uses it gives itself away. */
  inTests?: RegExp;
  /** The same for a manifest; its path is the first line. */
  inManifests?: RegExp;
  write(words: Words, context: TestContext): string;
}

/** Safe inside any language's quotes. */
export interface Words {
  /** The source's name, as `cart-total`. */
  subject: string;
  /** The same, as `CartTotal` and as `cart_total`. */
  pascal: string;
  snake: string;
  /** The name of the test file as a class. */
  className: string;
  /** Why the test fails. */
  todo: string;
}

/** What the nearest tests use counts before what is installed. The last framework is the fallback. */
export function frameworkFor(
  frameworks: readonly Framework[],
  { neighbours, manifests }: TestContext,
): Framework | undefined {
  const used = neighbours.flatMap(({ text }) => frameworks.find(({ inTests }) => inTests?.test(text)) ?? []);
  const declared = manifests.flatMap(
    ({ path, text }) => frameworks.find(({ inManifests }) => inManifests?.test(`${path}\n${text}`)) ?? [],
  );
  return used[0] ?? declared[0] ?? frameworks.at(-1);
}

/** One text from lines, where an absent line is `false` or undefined. */
export function lines(...parts: (string | false | undefined)[]): string {
  return `${parts.filter((part) => typeof part === 'string').join('\n')}\n`;
}

export const TITLE = 'does what its callers rely on';
