// How each language without a parser writes its comments and strings.
const SLASHES = /\/\/.*|\/\*[\s\S]*?(?:\*\/|(?![\s\S]))|<!--[\s\S]*?(?:-->|(?![\s\S]))/.source;
const HASH = '#.*';
const HEREDOC = /<<<?[~-]?["']?(?<tag>[A-Z_]{2,})["']?.*\n(?:.*\n)*?[ \t]*\k<tag>\b/.source;
const POD = /^=(?:begin|pod|head\d)\b[\s\S]*?^=(?:end|cut)\b/.source;

const TRIPLE = /"""[\s\S]*?"""/.source;
const ESCAPED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/.source;
const BACKTICKS = '`[^`]*`';

interface Syntax {
  comment: string;
  /** A string in which a backslash stands for itself. */
  raw: string;
  string: string;
}

const USUAL: Syntax = { comment: SLASHES, raw: `${TRIPLE}|${BACKTICKS}`, string: ESCAPED };

const SYNTAXES: Record<string, Partial<Syntax>> = {
  // A quote opens a lifetime as often as a character, and a string may run over lines.
  rust: {
    raw: /\bb?r(?<hashes>#*)"[\s\S]*?"\k<hashes>/.source,
    string: /"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[^\n][^'\n]{0,8})'/.source,
  },
  csharp: { raw: `${TRIPLE}|${/@\$?"(?:[^"]|"")*"/.source}` },
  php: { comment: `${SLASHES}|${HEREDOC}|#(?!\\[).*` },
  ruby: { comment: `${POD}|${HEREDOC}|${HASH}` },
  perl: { comment: `${POD}|${HASH}` },
  julia: { comment: `#=[\\s\\S]*?=#|^${TRIPLE}|${HASH}` },
  elixir: { comment: `@(?:module|type)?doc (?:~S)?(?:${TRIPLE}|".*")|${HASH}` },
  powershell: { comment: `<#[\\s\\S]*?#>|${HASH}` },
  shell: { comment: HASH },
  python: { comment: HASH },
  r: { comment: HASH },
};

const WORDS = /(?<name>[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*)(?<call>!?\()?|(?<number>\d[\w.]*)/.source;

/** Its groups are `comment`, `raw`, `string`, `name` with `call`, and `number`. */
export function tokenPattern(language: string): RegExp {
  const { comment, raw, string } = { ...USUAL, ...SYNTAXES[language] };
  return new RegExp(`(?<comment>${comment})|(?<raw>${raw})|(?<string>${string})|${WORDS}`, 'gm');
}
