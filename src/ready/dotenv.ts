export interface Setting {
  name: string;
  value: string;
  line: number;
}

const SETTING =
  /^\s*(?:#\s*(?=[A-Z][A-Z\d_]*=))?(?:export\s+)?([A-Za-z_][\w.]*)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s#]*))/;
const SECRET_NAME = /(SECRET|TOKEN|PASSWORD|PASSWD|PASS|PWD|KEY|CREDENTIALS?|SALT)(_BASE)?$/i;
const PUBLIC_NAME = /PUBLIC|PUBLISHABLE|ANON|SITE_?KEY/i;
const PLACEHOLDER =
  /your|change|example|sample|placeholder|replace|dummy|fake|here|todo|insert|generate|local|test|dev|secret|password|x{4}|0{6}|12345|\*{3}|\.{3}|^[<$[{./~]|\s/i;
const SHORTEST_SECRET = 12;
const FEWEST_DISTINCT = 9;

/** Settings that are commented out count too: examples list optional ones that way, and secrets leak that way. */
export function settingsIn(text: string): Setting[] {
  return text.split('\n').flatMap((row, index) => {
    const [, name, doubled, single, bare] = SETTING.exec(row) ?? [];
    return name ? [{ name, value: doubled ?? single ?? bare ?? '', line: index + 1 }] : [];
  });
}

/** For credentials with no known prefix: a secret's name, and a value that nobody would type as a stand-in. */
export function isSecretSetting({ name, value }: Setting): boolean {
  if (!SECRET_NAME.test(name) || PUBLIC_NAME.test(name) || PLACEHOLDER.test(value)) return false;
  const isMixed = /\d/.test(value) && /[a-z]/i.test(value);
  return isMixed && value.length >= SHORTEST_SECRET && new Set(value).size >= FEWEST_DISTINCT;
}
