// Files of settings such as .env: which of their values are plain, and which are to be taken for secrets.
import { nameOf } from '../paths';

export function isEnvFile(path: string): boolean {
  return /^\.env(?:\.|$)|\.env$/i.test(nameOf(path));
}

const SECRET_NAME =
  /secret|token|passw|passphrase|credential|private|webhook|mnemonic|apikey|(?<![a-z])(?:keys?|pass|pwd?|pat|pin|auth|salt|pepper|seed|sig|signature|cert|dsn|cookie|session|jwt|license)(?![a-z])/i;
/** What such a setting says about a secret is not the secret. */
const PLAIN_ENDING =
  /[_.-](?:port|host|enabled|disabled|ttl|timeout|expir\w+|path|file|dir|provider|driver|mode|region|model|name)$/i;
/** Addresses that often carry a password, and services known for their keys. */
const SECRET_TOPIC =
  /database|(?<![a-z])db_ur|redis|mongo|postgres|mysql|amqp|connection|stripe|openai|anthropic|(?<![a-z])aws/i;

/** For a name whose value is not at hand. */
export function soundsSecret(name: string): boolean {
  return (SECRET_NAME.test(name) || SECRET_TOPIC.test(name)) && !PLAIN_ENDING.test(name);
}

/** Words, small numbers and short marks such as s3, between any punctuation. */
function looksPlain(text: string): boolean {
  const isWord = (run: string) => /^(?:[A-Z]{1,16}|(?:[A-Z]?[a-z]{2,16}){1,3}|\d{1,8}|\w{1,6})$/.test(run);
  const runs = text.match(/[A-Za-z\d]+/g) ?? [];
  return text.length < 300 && runs.every((run) => run.length <= 20 && isWord(run)) && !/[\0\uFFFD`]|\$\(/.test(text);
}

function isPlain(name: string, value: string): boolean {
  const bare = value.replace(/^["']|["']$/g, '');
  if (/^(?:|true|false)$/i.test(bare)) return true;
  const isNamedSecret = SECRET_NAME.test(name) && !PLAIN_ENDING.test(name) && !/auth\w*_url$/i.test(name);
  const holdsLogin = /:[^/]*@|:\/\/[^/]*@/.test(bare) || (bare.includes('=') && SECRET_NAME.test(bare));
  // Short pieces do not make a password or a serial number plain.
  const isPieced = /[!#%^]/.test(bare.replace(/^#|%$/g, '')) || (bare.match(/[a-z]\d|\d[a-z]/gi)?.length ?? 0) > 2;
  return !isNamedSecret && !holdsLogin && !isPieced && looksPlain(bare);
}

const SETTING = /^(\s*(?:#\s*)?(?:export\s+)?([A-Z_][A-Z\d_.-]*|[a-z_][a-z\d_.-]*|[A-Za-z_.-]+)\s*=\s*)(?!=)(.*)$/;
const LOGIN_IN_URL = /^(["']?[\w+]+:\/\/[\w.-]*:)(.+)(@[^@]*)$/;

/** The text with each secret put through `hide`, line for line. What is no setting and no plain remark is secret. */
export function maskEnvFile(text: string, hide: (secret: string) => string): string {
  let openQuote = '';
  const masked = (line: string): string => {
    if (openQuote) {
      if (line.includes(openQuote)) openQuote = '';
      return hide(line);
    }
    const [, lead, name = '', rest = ''] = (line.length < 100_000 && SETTING.exec(line)) || [];
    if (lead === undefined) return line.trim() === '' || isPlainRemark(line) ? line : hide(line);
    const quote = /^["'`]/.exec(rest)?.[0];
    if (quote && !rest.includes(quote, 1) && !lead.includes('#')) openQuote = quote;
    const [, value = rest, remark = ''] = /^("[^"]*"|'[^']*'|[^\s"']*)(\s+#.*)$/.exec(rest) ?? [];
    return lead + maskedValue(name, value.trimEnd(), openQuote !== '') + (isPlainRemark(remark) ? remark : '');
  };
  const maskedValue = (name: string, value: string, goesOn: boolean) => {
    if (!goesOn && isPlain(name, value)) return value;
    const [, before = '', password = '', after = ''] = (value.length < 2000 && LOGIN_IN_URL.exec(value)) || [];
    return password && isPlain(name, after.slice(1)) ? before + hide(password) + after : hide(value);
  };
  return text
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .map(masked)
    .join('\n');
}

function isPlainRemark(line: string): boolean {
  const tellsSecret = /(?:password|secret|token|key)\s*(?:[:=]|is\b)\s*\S/i.test(line) || /:\/\/[^/]*@/.test(line);
  return /^\s*#/.test(line) && looksPlain(line) && !tellsSecret;
}
