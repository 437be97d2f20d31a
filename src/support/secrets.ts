// Every pattern here runs on hostile input of megabytes: a repetition is either bounded or cannot fail once begun.

interface Secret {
  kind: string;
  index: number;
  length: number;
}

const MASK = '***';

/** Credentials that their issuer marks with a prefix. */
const TOKENS: Record<string, RegExp> = {
  'AWS access key': /(?:AKIA|ASIA)[A-Z0-9]{16}\b/,
  'GitHub token': /gh[pousr]_[A-Za-z0-9]{30,255}|github_pat_\w{40,255}/,
  'GitLab token': /glpat-[\w-]{20,255}/,
  'Anthropic API key': /sk-ant-[\w-]{24,255}/,
  'OpenAI API key': /sk-(?:proj|svcacct|admin|or-v1)-[\w-]{24,255}|sk-[A-Za-z0-9]{32,255}/,
  'Slack token': /xox[abeprs]-\d[\w-]{18,255}|xapp-\d-[\w-]{20,255}/,
  'Slack webhook': /hooks\.slack\.com\/services\/T\w{6,14}\/B\w{6,14}\/\w{20,64}/,
  'Stripe key': /[sr]k_live_[A-Za-z0-9]{20,255}/,
  'Google API key': /AIza[\w-]{35}|GOCSPX-[\w-]{28}/,
  'npm token': /npm_[A-Za-z0-9]{36}/,
  'PyPI token': /pypi-AgE[\w-]{50,400}/,
  'Hugging Face token': /hf_[A-Za-z0-9]{34,64}/,
  'SendGrid key': /SG\.[\w-]{22}\.[\w-]{43}/,
  'JSON web token': /eyJ[\w-]{10,500}\.eyJ[\w-]{10,4000}\.[\w-]{20,1000}/,
};

const PREFIXED = Object.entries(TOKENS).map(([kind, { source }]) => ({ kind, whole: new RegExp(`^(?:${source})`) }));
const ANY_TOKEN = new RegExp(`(?<![\\w-])(?:${Object.values(TOKENS).map(sourceOf).join('|')})`, 'g');
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,30}PRIVATE KEY(?: BLOCK)?-----[\s\S]*?(?:-----END [A-Z ]{1,50}-----|$)/g;
const KEY_MATERIAL =
  /^[^\n]{0,70}?-----(?:\s|\\[rn]|[\w-]{1,20}: [\w,-]{1,80}\n){1,40}[A-Za-z0-9+/]{20}(?![A-Za-z0-9+/]{0,60}(?:\.{3}|…))/;

/** Credentials known only by where they stand; the value must also look random. */
const PLACED: Record<string, RegExp> = {
  'password in a URL':
    /:\/\/[^\s/:@]{0,100}:([^\s/@]{8,200})@(?!localhost|127\.|host(?:name)?(?![\w.-])|[\w.-]{0,60}example\.)/dg,
  'bearer token': /Bearer ([\w+/=.-]{24,500})/dg,
  'secret value':
    /(?:api[_-]?key|secret|access[_-]?key|secret[_-]?key|(?<!(?:publickey|plain|encrypted|page|next|sync|continuation)[_-]?)token|password)["']? {0,3}[=:] {0,3}["']?([\w+/=!@#%^-]{16,200})(?![\w(.])/dgi,
};

const PLACEHOLDER =
  /example|your[_-]?|placeholder|redacted|changeme|dummy|sample|fake|[_-]here|x{5}|0{8}|\*{3}|[<{[]|^\$/i;
/** The signature and the subject of the token that jwt.io shows, which tutorials copy. */
const SAMPLE_JWT = /\.(?:SflKxwRJSM|eyJzdWIiOiIxMjM0NTY3ODkwI)/;

/** Credentials that are almost certainly real, in order. Placeholders and documented samples are left out. */
export function findSecrets(text: string): Secret[] {
  const found: Secret[] = [];
  for (const { 0: block, index } of text.matchAll(PRIVATE_KEY)) {
    if (KEY_MATERIAL.test(block)) found.push({ kind: 'private key', index, length: block.length });
  }
  for (const { 0: token, index } of text.matchAll(ANY_TOKEN)) {
    const kind = PREFIXED.find(({ whole }) => whole.test(token))?.kind ?? 'token';
    if (!isPlaceholder(token)) found.push({ kind, index, length: token.length });
  }
  for (const [kind, pattern] of Object.entries(PLACED)) {
    for (const { 1: value = '', indices } of text.matchAll(pattern)) {
      if (looksRandom(value)) found.push({ kind, index: indices?.[1]?.[0] ?? 0, length: value.length });
    }
  }
  return withoutOverlaps(found);
}

function isPlaceholder(value: string): boolean {
  return PLACEHOLDER.test(value) || SAMPLE_JWT.test(value) || new Set(value.slice(-16)).size < 4;
}

/** Words and identifiers seldom switch between letters, capitals and digits; generated keys do all the time. */
function looksRandom(value: string): boolean {
  const isTyped = /abcdef|abc123|12345|JBSWY3DP|^(?:0x|pk_|sk_test_|eyJ)|^[\da-f]{8}-[\da-f]{4}-/i.test(value);
  const isWords = /^(?:[a-z]{1,12}\d?[-_]){2,20}[a-z]{1,12}\d?$/.test(value);
  if (isTyped || isWords || isPlaceholder(value) || !/\d/.test(value)) return false;
  const runs = value.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length >= value.length * 0.3;
}

function withoutOverlaps(secrets: Secret[]): Secret[] {
  const kept: Secret[] = [];
  for (const secret of secrets.sort((a, b) => a.index - b.index)) {
    const last = kept.at(-1);
    if (!last || secret.index >= last.index + last.length) kept.push(secret);
  }
  return kept;
}

function sourceOf(pattern: RegExp): string {
  return pattern.source;
}

const SENSITIVE = /token|secret|passw(?:or)?d|passphrase|credential|(?:api|access|private)[_-]?key/.source;
const SENSITIVE_ENDING = /(?:[_.-](?:key|pass|pwd?|pat)|(?<![a-z])(?:auth|pass|sig|signature))(?![a-z])/.source;
const NAME = `(?:${SENSITIVE}|${SENSITIVE_ENDING})[\\w-]{0,40}`;
const VALUE = /\\"[^"]*"?|"[^"\\]*(?:\\[\s\S][^"\\]*){0,200}"?|\$?'[^']*'?|[^\s"';&|]+/.source;
const SAME_COMMAND = /\b[^\n;|]{0,300}?\s/.source;

/** What stands before a value that may be secret. */
const LEADS = [
  new RegExp(`${NAME}\\\\?["']?[ \\t]{0,4}[=:][ \\t]{0,4}`, 'i'),
  new RegExp(`(?<![\\w-])--?[\\w-]{0,40}?(?:${SENSITIVE}|pass|pwd|auth|bearer)[ \\t]{1,8}(?!-)`, 'i'),
  new RegExp(`\\b(?:set|add)[ \\t]{1,4}\\S{0,80}?(?:${SENSITIVE})\\w{0,40}[ \\t]{1,4}(?!-)`, 'i'),
  /\bBearer[ \t]{1,4}/i,
  /(?<!\S)(?:-[a-zA-Z]{0,6}[uU]|--(?:proxy-)?user)[ \t=]{0,8}(?=[^\s:]{1,100}:(?!\/\/))/,
  new RegExp(`\\b(?:mysql\\w{0,8}|mariadb)${SAME_COMMAND}-p`),
  new RegExp(`\\b(?:sshpass|login)${SAME_COMMAND}-p[ \\t]{0,4}`),
  new RegExp(`\\bredis-cli${SAME_COMMAND}-a[ \\t]{1,4}`),
  new RegExp(`\\bgh secret set${SAME_COMMAND}(?:-b|--body)[ \\t=]{1,4}`),
];

/** The first group stays; the rest of the match is masked. */
const MASKED = [
  /((?:Authorization|Cookie)\\?["']?[ \t]{0,4}[:=][ \t]{0,4}\\?["']?(?:(?:Bearer|Basic|token) )?)[^\n"']+/gi,
  /(:\/\/[^\s/:@]{0,200}:)[^\s/]{1,500}(?=@)/g,
  /(https?:\/\/)[\w-]{16,500}(?=@)/g,
  ...LEADS.map(({ source, flags }) => new RegExp(`(${source})(?:${VALUE})`, `g${flags}`)),
];

/** For logs: hides all that may be a credential, at the price of hiding some that is not. */
export function maskSecrets(text: string): string {
  const marked = text.replace(PRIVATE_KEY, MASK).replace(ANY_TOKEN, MASK);
  return MASKED.reduce((masked, pattern) => masked.replace(pattern, `$1${MASK}`), marked);
}

/** Hides just what `findSecrets` finds, line for line, so that the rest stays fit to quote. */
export function hideSecrets(text: string): string {
  let hidden = '';
  let from = 0;
  for (const { index, length } of findSecrets(text)) {
    hidden += text.slice(from, index) + text.slice(index, index + length).replace(/[^\r\n]+/g, MASK);
    from = index + length;
  }
  return hidden + text.slice(from);
}
