import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { launcherOf } from '../../src/hosts/clients';
import { CLIENT_NAMES, CLIENTS, DEFAULT_CLIENT, LAUNCHED } from '../../src/hosts/table';
import { ROOT, read } from '../support/scratch';

const NAMES = new RegExp(CLIENT_NAMES.join('|'), 'i');
/** Here a client is what is looked at, not who is served: its file formats, a project's files, a program that is run. */
const SUBJECT_MATTER = /^(definitions\/|effects\/programs\/|(checks\/code\/generated|ready\/steps\/assistants)\.ts)/;

const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const linesOf = (file) => read(ROOT, 'src', file).split('\n');

test('nothing outside hosts/ names a client', () => {
  const others = sources.filter((file) => !file.startsWith('hosts/') && !SUBJECT_MATTER.test(file));
  expect(others.length).toBeGreaterThan(300);
  expect(
    others.flatMap((file) => linesOf(file).flatMap((line) => (NAMES.test(line) ? `${file}: ${line}` : []))),
  ).toEqual([]);
});

test("only the lists in hosts/ reach into a client's folder, and no client into another's", () => {
  const reaching = sources.filter((file) => {
    const others = CLIENT_NAMES.filter((name) => !file.startsWith(`hosts/${name}/`));
    return new RegExp(`from '(\\.\\.?|[^']*/hosts)/(${others.join('|')})/`).test(read(ROOT, 'src', file));
  });
  expect(reaching.filter((file) => !/^hosts\/[^/]+$/.test(file))).toEqual([]);
  expect(reaching).toContain('hosts/clients.ts');
});

test.each(CLIENT_NAMES)('%s has the same parts as the others', (name) => {
  const parts = ['events.ts', 'tools.ts', 'registration.ts', ...(CLIENTS[name].launched ? ['launch.ts'] : [])];
  expect(readdirSync(join(ROOT, 'src/hosts', name))).toEqual(expect.arrayContaining(parts));
  if (CLIENTS[name].launched) expect(launcherOf(name).setByRun.size).toBeGreaterThan(0);
  else expect(() => launcherOf(name)).toThrow('cannot open');
});

test.each(CLIENT_NAMES)('%s has an entry script, and its settings are guarded', (name) => {
  const { guarded } = load(read(ROOT, 'policies/safety.yaml')).safety;
  expect(guarded).toContain(`~/${CLIENTS[name].folder}`);
  expect(readdirSync(join(ROOT, 'hooks'))).toContain(name === DEFAULT_CLIENT ? 'pre-tool-use.cjs' : `${name}.cjs`);
});

test("the manual's table agrees with the code's, and the tests run the versions that both name", () => {
  const rows = read(ROOT, 'docs/clients.md')
    .match(/^\|.*/gm)
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const row = (start) => rows.find(([first]) => first.replace(/^\[/, '').startsWith(start)).slice(1);
  const column = (key) => CLIENT_NAMES.map((name) => CLIENTS[name][key]);
  expect(rows[0].slice(1)).toEqual(column('title'));
  expect(row('Tested').slice(0, LAUNCHED.length)).toEqual(LAUNCHED.map((name) => CLIENTS[name].tested));
  for (const [start, key] of [
    ['`start`', 'launched'],
    ['`--max-usd`', 'money'],
    ['Walls', 'walls'],
    ['Resident', 'resident'],
  ])
    expect(row(start).map((cell) => cell.startsWith('yes'))).toEqual(column(key));
  for (const name of LAUNCHED) {
    const { dependencies } = JSON.parse(
      read(ROOT, name === 'claude' ? 'test/client' : `test/clients/${name}`, 'package.json'),
    );
    expect(dependencies[CLIENTS[name].npm]).toBe(CLIENTS[name].tested);
  }
});
