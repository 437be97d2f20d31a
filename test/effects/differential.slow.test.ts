import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { effectsOfCommand } from '../../src/effects/shell/walk';
import { isWithin } from '../../src/support/paths';
import { worldAt } from './shop';

// Generated commands only name paths under $R, the scratch folder, or below the folder that they are in.

const FILES = ['a.txt', 'b.md', '.hidden', 'two words.txt', 'sub/a.txt', 'sub/c.txt', 'sub/deep/a.txt', 'other/a.txt'];
const OLD = new Date('2001-01-01');
const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'mault-differential-')));
afterAll(() => fs.rmSync(base, { recursive: true, force: true }));

const pick = fc.constantFrom;
const fill = (templates, ...parts) =>
  fc
    .tuple(pick(...templates), ...parts)
    .map(([template, ...values]) => template.replace(/@(\d)/g, (_, n) => values[n]));
const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

const existing = pick(
  'a.txt',
  './a.txt',
  '"$R"/b.md',
  '"$R/two words.txt"',
  '"$R"/sub/deep/../c.txt',
  '"$R"/way/a.txt',
);
const fresh = pick(
  'n1',
  '"n 2"',
  "$'n\\x33'",
  '"$R"/way/../n4',
  '"$PWD/n5"',
  '$(echo n6)',
  '${NONE:-n7}',
  '"$R"/loose',
);
const target = fc.oneof(existing, fresh);
const several = fc.oneof(
  existing,
  pick('*.txt', '"$R"/*/a.*', '"$R"/{sub,other}/a.txt', '"$R"/sub/[a-c].tx?', '"$R"/.h*'),
);
const folder = pick('"$R"/sub', '"$R"/other/', '"$R"/way', '"$R"/sub/deep');

const simple = fc.oneof(
  fill(
    ['echo x > @0', 'echo x >> @0', 'printf x &> @0', ': >| @0', 'echo x | tee -a @0', 'touch @0', 'dd of=@0 <<< x'],
    target,
  ),
  fill(['truncate -s 1 @0', 'sort -o @0 "$R"/.hidden', 'sed -n w\\ n8 @0 "$R"/.hidden', 'exec 3> @0'], existing),
  fill(
    ['rm @0', 'rm -f -- @0', 'sed -i s/e/E/ @0', 'sed -i.bak -e s/e/E/ @0', 'chmod 700 @0', 'gzip @0', 'cat @0'],
    several,
  ),
  fill(['for f in @0; do echo x >> "$f"; done', 'for f in @0; do mv "$f" "${f%.*}.new"; done'], several),
  fill(['ls -d @0 | while read -r f; do rm "$f"; done', 'printf "%s\\0" @0 | xargs -0 rm'], several),
  fill(['cp @0 @1', 'mv @0 @1', 'install @0 @1', 'f=@1; cat @0 > "$f"'], existing, pick('m1', '"$R"/sub/m2', '"m 3"')),
  fill(['cp "$R"/b.md @0', 'mv -t @0 "$R"/.hidden', 'cp -r @0 "$R"/copy', 'rm -r @0', 'tar cf n.tar -C @0 .'], folder),
  fill(
    ['ln -s @0 l && echo x > l/made', 'find @0/ -name a.txt -delete', 'grep -rl e @0 | xargs sed -i s/e/E/'],
    folder,
  ),
  pick(
    'mkdir -p x/y && touch x/y/{1..3}',
    'mv "$R"/sub "$R"/moved; touch "$R"/moved/deep/n',
    'awk \'BEGIN { print 1 > "n9" }\'',
  ),
);

const onlyZsh = fc.oneof(
  fill(
    ['echo x >! @0', 'echo x >>! @0', 'printf x &>! @0', '=touch @0', 'nocorrect touch @0', 'repeat 2 touch @0'],
    target,
  ),
  fill(
    [
      'for f (@0) rm "$f"',
      'for f (@0) { mv "$f" "${f:r}.new" }',
      'for f in @0; touch "$f:h/n-$f:t:r"',
      'all=(@0); rm $all',
    ],
    several,
  ),
  fill(['true | cd @0; touch n1', 'echo @0 | read d; touch $d/n2', 'rm @0/*(.)', 'touch @0/**/*.txt(N:r)'], folder),
  pick('rm "$R"/*(D.)', 'rm "$R"/(sub|other)/a.txt', 'foreach f (n1 n2)\ntouch $f\nend', 'if [[ -n x ]] { touch n3 }'),
);

const commandsOf = (shell, step) =>
  fc.letrec((tie) => ({
    command: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      step,
      fill(['@0; @1', '@0 && ( @1 )', '@0\n@1'], tie('command'), tie('command')),
      fill(
        ['( @0 )', '{ @0; }', 'if true; then @0; fi', 'g() { @0; }; g', 'v=$( @0 )', 'case x in x) @0;; esac'],
        tie('command'),
      ),
      fill(['cd @0; @1', '(cd @0 && @1)', 'pushd @0; @1; popd', 'cd -P @0 || exit; @1'], folder, tie('command')),
      fill(
        [`${shell} -ec @0`, 'eval @0', `env X=1 timeout 20 ${shell} -ec @0`, `echo @0 | ${shell} -e`],
        tie('command').map(quote),
      ),
    ),
  })).command;

function prepare() {
  const root = join(base, 'root');
  fs.rmSync(root, { recursive: true, force: true });
  for (const file of FILES) {
    fs.mkdirSync(dirname(join(root, file)), { recursive: true });
    fs.writeFileSync(join(root, file), 'text\n');
    fs.utimesSync(join(root, file), OLD, OLD);
  }
  fs.symlinkSync('sub/deep', join(root, 'way'));
  fs.symlinkSync('other/lost', join(root, 'loose'));
  return root;
}

function snapshot(folder, entries = new Map()) {
  for (const name of fs.readdirSync(folder)) {
    const path = join(folder, name);
    const stats = fs.lstatSync(path);
    entries.set(path, stats.isDirectory() ? 'folder' : `${stats.ino} ${stats.mode} ${stats.size} ${stats.mtimeMs}`);
    if (stats.isDirectory()) snapshot(path, entries);
  }
  return entries;
}

function covers({ path, extent, kind }, changed, isFolder) {
  if (path === changed || (extent === 'tree' && isWithin(path, changed))) return true;
  return isFolder && kind === 'write' && isWithin(changed, path);
}

function compare(shell, text) {
  const root = prepare();
  const env = { PATH: process.env.PATH, HOME: root, R: root, LC_ALL: 'C', SHELL: shell };
  const effects = effectsOfCommand(text, worldAt(root, { env }));
  const predicted = effects.filter(({ kind }) => kind === 'write' || kind === 'delete');
  const before = snapshot(root);
  const run = spawnSync(shell, ['-c', text], {
    cwd: root,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (run.error) throw run.error;
  const after = snapshot(root);
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (path) => before.get(path) !== after.get(path),
  );
  const missed = changed.filter((path) => {
    const kind = after.has(path) ? 'write' : 'delete';
    return !predicted.some((effect) => effect.kind === kind && covers(effect, path, after.get(path) === 'folder'));
  });
  // What is made and then removed leaves no trace, and a tree is only an upper bound.
  const undone = (path) => predicted.some((effect) => effect.kind === 'delete' && covers(effect, path, false));
  const idle = predicted.filter(
    ({ path, extent }) => extent !== 'tree' && !changed.includes(path) && !(undone(path) && !before.has(path)),
  );
  const clean = run.status === 0 && run.stderr === '';
  const vague = effects.filter(({ kind }) => kind === 'unknowable');
  return { clean, missed, idle, vague };
}

test.skipIf(process.platform !== 'linux').each([
  ['bash', simple],
  ['zsh', fc.oneof(simple, onlyZsh)],
])('predicts what real %s changes, and nothing else', (shell, step) => {
  let compared = 0;
  const property = fc.property(commandsOf(shell, step), (text) => {
    const { clean, missed, idle, vague } = compare(shell, text);
    // After a step that fails, the disk is no longer what the later steps were judged on.
    fc.pre(clean);
    compared++;
    expect({ missed, idle, vague }).toEqual({ missed: [], idle: [], vague: [] });
  });
  const numRuns = Number(process.env.DIFFERENTIAL_RUNS ?? 200);
  fc.assert(property, { seed: Number(process.env.DIFFERENTIAL_SEED ?? 2), numRuns });
  expect(compared).toBe(numRuns);
});
