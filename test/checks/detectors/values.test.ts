import { expect, test } from 'vitest';
import { rulesIn } from '../support';

const LOCAL = 'http://localhost:4100';
const found = (file, text, yaml) =>
  rulesIn({ [file]: text }, yaml)
    .join(' ')
    .replaceAll('hard-coded-', '');

test.each([
  ['a.ts', `const a = process.env.A\n  ? \`https://\${process.env.A}\`\n  : '${LOCAL}';`],
  ['a.ts', `function f() {\n  if (process.env.A) return process.env.A;\n  return '${LOCAL}';\n}`],
  ['a.ts', `const a =\n  import.meta.env.A ??\n  '${LOCAL}';`],
  ['a.ts', `const { A = '${LOCAL}', PORT = 3000 } = process.env;`],
  ['a.ts', `const HOME = '${LOCAL}';\nexport const a = process.env.A || HOME;`],
  ['a.ts', `let a = '${LOCAL}';\nif (process.env.A) a = process.env.A;`],
  ['a.ts', `function f(a = g(), b = '${LOCAL}') {}`],
  ['a.py', `a = os.getenv(\n    "A",\n    "${LOCAL}",\n)`],
  ['a.py', `a = os.environ["A"] if "A" in os.environ else "${LOCAL}"`],
  ['a.py', `def f(host="10.0.0.7", port=8080): pass\np.add_argument("--a", default="${LOCAL}")`],
  ['a.go', `func f() {\n\ta := os.Getenv("A")\n\tif a == "" {\n\t\ta = "${LOCAL}"\n\t}\n}`],
  ['a.go', 'var addr = flag.String("addr", "localhost:8080", "where")'],
  ['a.rs', `let a = env::var("A").unwrap_or_else(|_| "${LOCAL}".into());`],
  ['a.rs', `let a = match env::var("A") {\n Ok(a) => a,\n Err(_) => "${LOCAL}".into(),\n};`],
  ['A.java', `String a = System.getenv().getOrDefault("A", "${LOCAL}");`],
  ['a.rb', `a = ENV.fetch("A") { "${LOCAL}" }`],
  [
    'a.ts',
    'window.open(\n  "https://harbour-app.org/a",\n  "_blank");\nconst ISSUES_URL = "https://harbour-app.org/b"',
  ],
  ['a.vue', '<template><Row to="https://harbour-app.org"/><a href="https://dev.harbour-app.org/a">b</a></template>'],
  ['a.py', 'webbrowser.open("https://harbour-app.org/a")\nprint("https://harbour-app.org/b")'],
  ['a.ts', "fetch('https://api.stripe.com/v1/charges'); fetch(`https://api.github.com/repos/${a}`)"],
  ['notify/pushover.go', 'const endpoint = "https://api.pushover.net/1"'],
  ['a.py', 'def post_to_mastodon():\n    get("https://api.mastodon.social/a")'],
  ['a.py', `def f():\n    ("${LOCAL}"\n     "/a")\nb = Field(examples=["${LOCAL}"])\nc = Doc("${LOCAL}")`],
  ['a.rs', `/// f("${LOCAL}")\nfn f<'a>() {}`],
  ['a.rb', `=begin\nf("${LOCAL}")\n=end\n`],
  ['a.ex', `@doc """\n"${LOCAL}"\n"""\ndef f, do: 1`],
  ['a.ts', "new URL(a, 'https://example.com'); f('https://a.invalid', 'postgres://user:password@host:port/db')"],
  ['a.go', 'var a, b, c = "127.0.0.1", "8.8.8.8", "10.0.0.0"'],
  ['a.tsx', 'const MIN_VERSION = "9.4.0", a = <svg\n  version="1.1"\n/>'],
])('passes in %s: %j', (file, text) => {
  expect([found(file, text), found(file, text, 'strict: false')]).toEqual(['', '']);
});

test.each([
  ['a.ts', `const key = process.env.KEY\nconst a = '${LOCAL}'`, 'url', 'url'],
  ['a.ts', `f({ key: process.env.KEY, a: '${LOCAL}' })`, 'url', 'url'],
  ['a.ts', `if (!process.env.KEY) throw a;\nawait fetch('${LOCAL}/a');`, 'url', 'url'],
  ['a.py', `requests.get("${LOCAL}/a")`, 'url', 'url'],
  ['a.go', 'var a = "https://orders.staging.harbour-app.org"', 'url', 'url'],
  ['a.go', 'var a = "https://shop-eu.herokuapp.com"', 'url', 'url'],
  ['a.ts', "fetch('https://api.example.com/v1')", 'url', 'url'],
  ['a.ts', "connect('postgres://db.harbour-app.org/shop')", 'url', 'url'],
  ['a.ts', "fetch('https://api.harbour-app.org/v1')", 'url', ''],
  ['scripts/a.ts', `fetch('${LOCAL}')`, 'url', ''],
  ['a.ts', "connect('10.0.0.12')", 'ip', 'ip'],
  ['a.ts', 'const port = 3000;\napp.listen(port)', 'port', 'port'],
  ['a.go', 'net.Listen("tcp", "127.0.0.1:8080")', 'port', 'port'],
  ['a.ts', 'const form = { port: 3306 }', 'port', ''],
  ['a.ts', "program.version('1.4.0'); const APP_VERSION = '1.4.0'", 'version version', ''],
  ['a.ts', "send({ version: '1.2' })", 'version', ''],
  ['a.py', 'open("/home/ann/a.csv")', 'os-path', 'os-path'],
  ['a.py', 'open("/etc/os-release")', 'os-path', ''],
  ['package.json', '{ "scripts": { "a": "CI=1 jest" } }', 'os-command', ''],
  [
    'a.ts',
    'let a: any = b as any;\n// @ts-ignore\nf()',
    'type-safety type-safety type-safety',
    'type-safety type-safety type-safety',
  ],
  ['a.test.ts', 'f(1 as any)', 'type-safety', ''],
  ['a.ts', '// @ts-ignore: the types lag behind\nf()', 'type-safety', ''],
  ['a.ts', '// eslint-disable-next-line @typescript-eslint/no-explicit-any\nlet a: any', 'type-safety', ''],
  ['a.ts', 'let a: Request<any>; function f(...b: any[]) {}', 'type-safety type-safety', ''],
  ['a.py', 'a = b  # type: ignore[attr-defined]', 'type-safety', ''],
  ['a.ts', 'f(a as any, { b: c as any }); d = e as any as F', 'type-safety type-safety type-safety', ''],
  ['a.ts', '(window as any).a; (import.meta as any).b', 'type-safety type-safety', ''],
  ['a.ts', 'interface A { [key: string]: any; b(c: (d: any) => void): void }', 'type-safety type-safety', ''],
  ['a.ts', 'f((a as any).b); (c as any)()', 'type-safety type-safety', 'type-safety type-safety'],
  ['a.ts', 'f<A>((b: any) => b); interface C { d: any[] }', 'type-safety type-safety', 'type-safety type-safety'],
  ['a.ts', 'a[b] = c as any; (d as any)[e]', 'type-safety type-safety', ''],
  ['a.ts', 'function f(a: any, key: string) { return a[key]; }', 'type-safety', ''],
  ['_examples/a.go', 'http.ListenAndServe(":3333", r)', 'port', ''],
  ['packages/Forms.4.5.6/a.js', `fetch('${LOCAL}')`, 'url', ''],
  ['a.ts', 'open(`https://${app}.fly.dev/`)', 'url', ''],
  ['a.go', 'get("https://8.8.8.8/resolve")', '', ''],
  ['a.ts', 'app.listen(443)', 'port', ''],
  ['a.ts', "const bans = [\n{ ip: '10.0.0.12', why: 'spam' }]", 'ip', ''],
  ['test/fixtures/a.ts', 'let = = 1', 'parse-error', ''],
  ['sandbox/a.ts', `fetch('${LOCAL}')`, 'url', ''],
  ['.cursor/skills/a/b.py', 'open("/home/ann/a.csv")', 'os-path', ''],
  ['public/js/libs/a.js', `fetch('${LOCAL}')`, 'url', ''],
  ['a.js', `/*! Slider v1.2.0, MIT licence */\nfetch('${LOCAL}')`, 'url', ''],
  ['a.js', `/* Copyright Ann. Apache License, Version 2.0 */\nfetch('${LOCAL}')`, 'url', 'url'],
  ['a.ts', `cors({ origin: ['${LOCAL}', 'https://shop.fly.dev'] })`, 'url url', ''],
  ['a.ts', `cors({ origin: '${LOCAL}' })`, 'url', 'url'],
  ['a.ts', `const a = __DEV__ ? '${LOCAL}' : b`, '', ''],
  ['a.ts', `const DEV_URL = '${LOCAL}';\nf(import.meta.env.DEV)`, '', ''],
  ['a.ts', "fetch('http://169.254.169.254/latest')", '', ''],
])('in %s, %j is %j, and %j unless strict', (file, text, strictly, leniently) => {
  expect([found(file, text), found(file, text, 'strict: false')]).toEqual([strictly, leniently]);
});

test('a detector may be stricter than the rest', () => {
  expect(found('a.test.ts', 'f(1 as any)', 'strict: false\ntypeSafety: { strict: true }')).toBe('type-safety');
});
