// The copy is changed here as git inside the walls would change it.
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyFor, foldersFor, settleCopy, takeNews } from '../../../src/walls/git/match';
import { put, read, scratchFolder, scratchRepo } from '../../support/scratch';

const OWN = 'feat/1-cart';

function copied(rights = {}) {
  const { git, root, gitIn } = scratchRepo();
  const [old, next, other] = ['HEAD', 'a', 'b'].map((name) =>
    name === 'HEAD' ? git('rev-parse', name) : git('commit-tree', 'HEAD^{tree}', '-p', 'HEAD', '-m', name),
  );
  for (const name of [OWN, 'feat/2-auth']) git('branch', name);
  const folder = scratchFolder();
  const grant = (more = {}) => copyFor(folder, join(root, '.git'), { own: OWN, ...more });
  grant(rights);
  return {
    ...{ git, folder, old, next, other, grant },
    move: (name, id) => put(folder, { [`refs/heads/${name}`]: `${id}\n` }),
    inside: (name) => read(folder, 'refs/heads', name).trim(),
    configure: (...args) => gitIn(folder, 'config', '--file', 'view/config', ...args),
    settle() {
      settleCopy(folder);
      return takeNews(folder).join('\n');
    },
  };
}

test.each([
  [{ own: OWN }, 'refs/heads/feat refs/heads/mault-task refs/tags'],
  [{ own: 'fix/a/b' }, 'refs/heads/feat refs/heads/mault-task refs/tags refs/heads/fix'],
  [{ own: OWN, named: ['backup'] }, 'refs/heads refs/tags'],
])('with %j the copies are %s', (rights, folders) => {
  expect(foldersFor(rights).join(' ')).toBe(folders);
});

test('its own branch is carried over, and any other put back, with a word that is said once', () => {
  const { git, move, inside, settle, old, next } = copied();
  for (const name of [OWN, 'feat/2-auth', 'feat/3-new']) move(name, next);
  expect(settle()).toMatch(/^(?=.*feat\/2-auth is as it was)(?=.*feat\/3-new is as it was)/s);
  expect(git('for-each-ref', '--format=%(objectname)', 'refs/heads/feat').split('\n')).toEqual([next, old]);
  expect([inside('feat/2-auth'), settle()]).toEqual([old, '']);
});

test('the copy follows the repository, also once that has packed its refs', () => {
  const { git, move, inside, settle, next, other } = copied();
  git('branch', '-f', OWN, other);
  git('pack-refs', '--all');
  expect([settle(), inside(OWN)]).toEqual(['', other]);
  move(OWN, next);
  expect([settle(), git('rev-parse', OWN)]).toEqual(['', next]);
});

test('when both have moved it, the repository wins and the lost commit is named', () => {
  const { git, move, inside, settle, next, other } = copied();
  move(OWN, next);
  git('branch', '-f', OWN, other);
  expect(settle()).toContain(next.slice(0, 12));
  expect([git('rev-parse', OWN), inside(OWN)]).toEqual([other, other]);
});

test.each(['ref: refs/heads/main', '--help', 'f'.repeat(40)])('a branch that holds %s is not carried over', (text) => {
  const { git, move, inside, settle, old } = copied();
  move(OWN, text);
  expect(settle()).toContain(OWN);
  expect([git('rev-parse', OWN), inside(OWN)]).toEqual([old, old]);
});

test('a commit is settled by the rights that it was made under', () => {
  const { git, move, grant, next } = copied();
  move(OWN, next);
  grant({ own: 'feat/2-auth' });
  expect(git('rev-parse', OWN)).toBe(next);
});

test('a branch is deleted only by a call that was let do that', () => {
  const { git, folder, grant, settle } = copied();
  for (const [removable, left] of [
    [[], OWN],
    [[OWN], ''],
  ]) {
    grant({ removable });
    rmSync(join(folder, 'refs/heads', OWN));
    settle();
    expect(git('branch', '--list', OWN).trim()).toBe(left);
  }
});

test('a link in the copy leads no write out of it', () => {
  const { git, folder, settle, inside, old } = copied();
  const elsewhere = scratchFolder();
  symlinkSync(elsewhere, join(folder, 'refs/heads/feat/deep'));
  git('branch', 'feat/deep/x');
  settle();
  expect([readdirSync(elsewhere), inside('feat/deep/x')]).toEqual([[], old]);
});

test('of the settings only its own upstream is carried over, and the copy follows the real ones', () => {
  const { git, configure, settle } = copied();
  configure(`branch.${OWN}.remote`, 'origin');
  configure(`branch.${OWN}.merge`, `refs/heads/${OWN}`);
  configure('branch.main.remote', 'origin');
  configure('alias.x', 'status');
  git('config', 'user.name', 'Other');
  expect(settle()).toContain('branch.main.remote, alias.x');
  configure(`branch.${OWN}.remote`, 'https://example.com/x');
  settle();
  expect(git('config', '--get-regexp', '^(branch|alias)')).toBe(
    `branch.${OWN}.remote origin\nbranch.${OWN}.merge refs/heads/${OWN}`,
  );
  expect(configure('user.name')).toBe('Other');
});
