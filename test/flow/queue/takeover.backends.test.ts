import { describe, expect, test } from 'vitest';
import { backend, project } from '../../support/project';
import { told } from '../../support/work';

describe(`${backend}: a worker whose claim was taken over`, () => {
  test('is told so, and refused until it claims another task', async () => {
    const shop = await project(backend);
    const [a, b] = [shop.worktree(), shop.worktree()];
    await shop.add('A', 'a');
    await shop.add('B', 'b');
    const session = shop.session(a);
    const client = shop.client(a, session);
    await client.bash('mault task claim');
    expect((await told(client)).news).toEqual([]);
    expect((await client.askWrite('a/one')).code).toBe(0);
    await session.end();
    expect((await shop.ok(['claim'], b)).id).toBe('1');
    expect((await told(client)).news).toEqual([expect.stringMatching(`is now claimed by ${b}.*mault task claim`)]);
    const replies = [await client.askWrite('a/one'), await client.askBash('git commit -am More')];
    expect(replies.map(({ rule }) => rule)).toEqual(['claim.lost', 'claim.lost']);
    expect(await client.bash('mault task claim')).toMatchObject({ code: 0, output: { code: 0 } });
    expect((await client.askWrite('b/one')).code).toBe(0);
  });
});
