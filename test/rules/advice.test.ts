// The tables in test/rules follow the advice of every rule. These refusals need a session in a certain state.
import { expect, test } from 'vitest';
import { put } from '../support/scratch';
import { advisedCommands, lines, makeShop } from '../support/shop';

const budget = { task: { budget: { loc: 5 } } };

test.each([
  ['budget', 'worker', budget, (session) => session.askWrite('src/cart/a.ts', lines(6))],
  ['hold.budget', 'worker', budget, (session) => session.script('seq 6 > src/cart/a.ts')],
  ['hold.stray', 'worker', {}, (session) => session.script('echo x >> docs/guide.md; touch docs/new.md')],
  ['hold.stray', 'planner', {}, (session) => session.script('rm -r src/auth; touch new.md; git add new.md')],
  ['hold.tamper', 'tester', {}, (session) => session.script('echo {} > .mault/current-task.json')],
  ['receipt', 'worker', {}, (session) => session.write('src/cart/a.ts', 'x\n').then(() => session.stop())],
  ['receipt', 'compliance', {}, (session) => session.write('.mault/reports/a.md', 'x\n').then(() => session.stop())],
  ['error', 'worker', { policy: 'chekcs: []' }, (session) => session.askBash('ls')],
  [
    'checkout.wrong',
    'worker',
    {},
    (session, shop) => {
      put(shop.main, {
        '.mault/sessions/w.json': JSON.stringify({ version: 1, id: 'w', role: 'worker', worktree: shop.other }),
      });
      session.env.MAULT_SESSION = 'w';
      return session.askBash('ls');
    },
  ],
  [
    'claim.lost',
    'worker',
    { task: { id: '1' } },
    async (session, shop) => {
      await shop.mault(['task', 'add', '--title', 'Cart', '--zone', 'src/cart']);
      await shop.mault(['task', 'claim'], { cwd: shop.other });
      return session.askWrite('src/cart/a.ts');
    },
  ],
])('what %s advises a %s is open to it', async (rule, role, options, provoke) => {
  const shop = makeShop(role, options);
  const session = shop.session();
  const refusal = await provoke(session, shop);
  expect(refusal.rule, refusal.stderr).toBe(rule);
  const commands = advisedCommands(refusal.stderr);
  expect(commands, refusal.stderr).not.toEqual([]);
  for (const command of commands) expect(await session.askBash(command), command).toMatchObject({ code: 0 });
});
