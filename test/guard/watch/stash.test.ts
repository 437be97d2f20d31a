// All worktrees share one stash.
import { expect, test } from 'vitest';
import { put, read } from '../../support/scratch';
import { advisedCommands, makeShop, undoOf } from '../../support/shop';
import { verdictOn } from '../../support/work';

function stashAs(shop, cwd, message, file = 'docs/guide.md') {
  put(cwd, { [file]: `${message}\n` });
  shop.gitIn(cwd, 'stash', 'push', '-qm', message);
}

const messages = (shop) => shop.git('stash', 'list', '--format=%s').replace(/^.*: /gm, '').split('\n');

test.each([
  ['git stash; npm test; git stash pop', 'stash.other', undefined],
  ['git stash -u && git stash apply', 'stash.other', undefined],
  ['git stash; git stash drop', 'git.discard', 'git.discard'],
  ['git stash push -- docs; git stash pop', 'stash.other', 'stash.other'],
  ['git stash; git stash; git stash pop; git stash pop', 'stash.other', 'stash.other'],
  ['git stash; git stash pop 1', 'stash.other', 'stash.other'],
  ['git stash pop --index -q', 'stash.other', 'stash.other'],
  ["git stash pop 'stash@{0}'", 'stash.other', 'stash.other'],
  ['git stash pop "$(git stash list | grep -o "^[^:]*")"', 'stash.other', 'stash.other'],
  ['git -c alias.back="stash pop" back', 'stash.other', 'stash.other'],
  ['git stash drop', 'git.discard', 'git.discard'],
  ['git stash show -p; git stash list', undefined, undefined],
])("with a person's entry, %s: %s on a clean tree, %s with changes", (command, clean, changed) => {
  const shop = makeShop();
  stashAs(shop, shop.main, 'by a person');
  expect(verdictOn(shop, command)).toBe(clean);
  put(shop.own, { 'src/cart/cart.ts': 'mine\n' });
  expect(verdictOn(shop, command)).toBe(changed);
});

test('an agent gets its work back from under the entry of another, by the advice', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.write('src/cart/cart.ts', 'mine\n');
  await session.bash('git stash');
  stashAs(shop, shop.other, 'by another');
  const refusal = await session.bash('git stash pop');
  expect(refusal.rule).toBe('stash.other');
  expect(await session.bash(advisedCommands(refusal.stderr)[0])).toMatchObject({ code: 0, output: { code: 0 } });
  expect([read(shop.own, 'src/cart/cart.ts'), messages(shop)]).toEqual(['mine\n', ['by another']]);
});

test("it may drop its own entry, unless that holds a person's edit", async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.bash('echo mine > src/cart/cart.ts && git stash');
  expect(await session.bash('git stash drop')).toMatchObject({ ran: true, code: 0 });
  put(shop.own, { 'docs/guide.md': 'by a person\n' });
  await session.bash('git stash');
  expect((await session.bash('git stash drop')).rule).toBe('git.discard');
});

test("a person's entry on the agent's own branch may be applied, and not popped", async () => {
  const shop = makeShop();
  stashAs(shop, shop.own, 'by a person', 'src/cart/cart.ts');
  const session = shop.session();
  await session.bash('git stash');
  const refusal = await session.bash('git stash pop');
  expect(await session.bash(advisedCommands(refusal.stderr).at(-1))).toMatchObject({ code: 0, output: { code: 0 } });
  expect(messages(shop)).toEqual(['by a person']);
});

test('an entry that is pushed while the call runs, and popped by it, is put back', async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.write('src/cart/cart.ts', 'mine\n');
  const after = await session.call('Bash', { command: 'git stash -m mine; npm test; git stash pop' }, () => {
    shop.git('stash', '-m', 'mine');
    stashAs(shop, shop.main, 'by a person');
    shop.git('stash', 'pop');
  });
  expect([after.rule, after.stderr]).toEqual(['hold.stray', expect.stringContaining('has been put back')]);
  expect(messages(shop)).toEqual(['by a person', 'mine']);
});

test("two workers that pop each other's entries both find theirs in the stash", async () => {
  const shop = makeShop();
  const session = shop.session();
  await session.write('src/cart/cart.ts', 'mine\n');
  const after = await session.call('Bash', { command: 'git stash -m mine; npm test; git stash pop' }, () => {
    shop.git('stash', '-m', 'mine');
    stashAs(shop, shop.other, 'by another');
    for (const cwd of [shop.own, shop.other]) shop.gitIn(cwd, 'stash', 'pop');
  });
  expect(messages(shop)).toEqual(['by another', 'mine']);
  await session.bash(undoOf(after.stderr));
  expect(await session.bash(/git stash apply \w+/.exec(after.stderr)[0])).toMatchObject({
    code: 0,
    output: { code: 0 },
  });
  expect(read(shop.own, 'src/cart/cart.ts')).toBe('mine\n');
});
