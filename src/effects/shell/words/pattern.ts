// A pattern is shell glob text in which a backslash protects each character that was quoted.

const TOKEN = /\\.|[?*+@!]\([^()]*\)|\[[!^]?\]?(?:\[:\w+:\]|[^\][]){0,200}\]|\*+|./gs;
export const CLASSES: Readonly<Record<string, string>> = {
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  space: '\\s',
  blank: ' \\t',
  xdigit: '0-9a-fA-F',
};
const ANY = '.*';

export function escapePattern(text: string): string {
  return text.replace(/[\\*?[\]()|]/g, '\\$&');
}

export function unescapePattern(pattern: string): string {
  return pattern.replace(/\\(.)/gs, '$1');
}

export function hasWildcard(pattern: string): boolean {
  const bare = pattern.replace(/\\./gs, 'x');
  return /[*?]|[+@!]\(/.test(bare) || (bare.includes('[') && bare.indexOf('[') + 1 < bare.lastIndexOf(']'));
}

/** Tests a whole string, in time that stays small however many stars the pattern has. */
export function matcherOf(pattern: string, ignoreCase = false): (text: string) => boolean {
  const negated = /^!\(([^()]*)\)$/.exec(pattern);
  if (negated) {
    const excluded = matcherOf(`@(${negated[1]})`, ignoreCase);
    return (text) => !excluded(text);
  }
  const stretches = [''];
  for (const source of sourcesOf(pattern)) {
    if (source === ANY) stretches.push('');
    else stretches[stretches.length - 1] += source;
  }
  const [first, ...rest] = stretches;
  const last = rest.pop();
  // The earliest place for each middle stretch is as good as any, so a lookahead fixes it and nothing backtracks.
  const middle = rest.map((stretch, index) => `(?=(.*?${stretch}))(?:\\${index + 1})`).join('');
  const expression = compile(`^${first}${middle}${last === undefined ? '' : ANY + last}$`, ignoreCase ? 'si' : 's');
  return (text) => expression.test(text);
}

function compile(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch {
    // A range such as [z-a], which the shell never matches either.
    return /$./;
  }
}

function sourcesOf(pattern: string): string[] {
  return (pattern.match(TOKEN) ?? []).map((token) => {
    if (token === '?') return '.';
    if (/^[@?]\(/.test(token)) return groupSource(token);
    if (/^(?:\*|[+!]\()/.test(token)) return ANY;
    if (token.length > 2 && token.startsWith('[')) return bracketSource(token);
    return unescapePattern(token).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  });
}

function groupSource(token: string): string {
  const choices = token.slice(2, -1).split('|');
  return `(?:${choices.map((choice) => sourcesOf(choice).join('')).join('|')})${token.startsWith('?') ? '?' : ''}`;
}

function bracketSource(token: string): string {
  const members = unescapePattern(token.slice(1, -1))
    .replace(/^!/, '^')
    .replace(/\[:(\w+):\]|[\\\]]/g, (found, name?: string) => (name ? (CLASSES[name] ?? '\\W') : `\\${found}`));
  return `[${members}]`;
}
