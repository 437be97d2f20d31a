// A Vue, Svelte or Astro file: scripts amid markup.
import type { Outline, Range } from '../outline';
import { blanked } from '../ranges';
import { outlineByTokens } from '../tokens/lexer';

const ATTRIBUTES = `(?:[^>"'{]|"[^"]*"|'[^']*'|\\{(?:[^{}]|\\{[^{}]*\\})*\\})*`;
const SCRIPT = new RegExp(
  `<!--[\\s\\S]*?-->|(?<=^|</\\w+>|/>|-->)[ \\t]*<script(?=[\\s>])(${ATTRIBUTES})(?<!/)>([\\s\\S]*?)</script\\s*>`,
  'dgm',
);
const FRONTMATTER = /^\s*---[^\S\n]*\n([\s\S]*?)(?<=\n)---/d;
const OTHER_LANGUAGE =
  /\btype=["']?(?!module|(?:text|application)\/(?:java|type)script|["'])|\blang=["']?(?![jt]sx?\b|typescript|["'])/;

export interface Component {
  /** The file with all but its scripts blanked. */
  script: string;
  /** That of a plain file which would hold such a script. */
  extension: string;
  scripts: Range[];
}

export function splitComponent(text: string, path: string): Component {
  const isAstro = /\.astro$/i.test(path);
  const [offset = 0, end = 0] = (isAstro && FRONTMATTER.exec(text)?.indices?.[1]) || [];
  const tags = [...blanked(text, [{ offset, end }]).matchAll(SCRIPT)].filter(
    ([, attributes]) => attributes !== undefined && !OTHER_LANGUAGE.test(attributes),
  );
  const inTags = tags.map(({ indices }) => ({ offset: indices?.[2]?.[0] ?? 0, end: indices?.[2]?.[1] ?? 0 }));
  const scripts = [...(end > 0 ? [{ offset, end }] : []), ...inTags];
  let script = blanked(text, between(scripts, text.length));
  // One script must not run on into the next.
  for (const { end } of scripts) script = `${script.slice(0, end)};${script.slice(end + 1)}`;
  const lang = tags.map(([, attributes = '']) => /\blang=["']?(tsx|t)/.exec(attributes)?.[1]).find(Boolean);
  return { script, scripts, extension: lang === 'tsx' ? 'tsx' : lang || isAstro ? 'ts' : 'js' };
}

/** The outline of the scripts, with the values and calls that the markup holds. */
export function withMarkup(outline: Outline, text: string, path: string, { scripts }: Component): Outline {
  const { literals, calls } = outlineByTokens(blanked(text, scripts), path);
  return {
    ...outline,
    literals: [...outline.literals, ...literals],
    calls: [...outline.calls, ...calls],
    nonCode: [...outline.nonCode, ...between(scripts, text.length)],
    // The compiler adds exports of its own.
    exports: undefined,
    hasBehaviour: /\S/.test(text),
  };
}

function between(ranges: readonly Range[], length: number): Range[] {
  return [0, ...ranges.map(({ end }) => end)].map((offset, at) => ({ offset, end: ranges[at]?.offset ?? length }));
}
