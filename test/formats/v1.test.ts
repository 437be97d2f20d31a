// v1/ holds files as the first release stored them. They are never edited: every later release must open them whole.
import { expect, test } from 'vitest';
import { parseBaseline } from '../../src/checks/ratchet/baseline';
import { loadRulebook } from '../../src/checks/rulebook/load';
import { readBody } from '../../src/flow/queue/github/block';
import { LEDGER_REF, readLedger } from '../../src/flow/queue/github/ledger';
import { findCheckout } from '../../src/git/layout';
import { findRole } from '../../src/policy/policy';
import { ownerOf, sessionOfHost } from '../../src/state/anchors';
import { readCall } from '../../src/state/calls';
import { readLog } from '../../src/state/log';
import { loadPolicy } from '../../src/state/policy-file';
import { readPruned } from '../../src/state/pruned';
import { cloneIdOf } from '../../src/state/queue/clone';
import { readRecord } from '../../src/state/queue/files';
import { readReceipts, receiptPaths } from '../../src/state/receipts';
import { readRun } from '../../src/state/run-file';
import { isIntact, readSession } from '../../src/state/sessions';
import { activeSkills } from '../../src/state/skills';
import { readSetup } from '../../src/state/slot-setup';
import { demandTrustedPolicy } from '../../src/state/policy-trust';
import { isVouchedFor, readTask } from '../../src/state/task-file';
import { digest } from '../../src/support/digest';
import { scratchRepo } from '../support/scratch';
import { samplesIn } from './samples';

const { text, place, fieldsOf } = samplesIn('v1');

const repo = scratchRepo({
  'queue.json': text('github/queue.json'),
  'src/old.ts': 'export const url = "https://pay.shop.io/v1";\nexport let b: any;\n',
  'src/cart/cart.ts': 'export const a = 1;\n',
});
repo.git('update-ref', LEDGER_REF, 'HEAD');
const checkout = findCheckout(repo.root);
place(checkout);

test.each([
  ['state/current-task.json', () => readTask(checkout, loadPolicy(checkout))],
  ['state/sessions/host-1.json', () => readSession(checkout, 'host-1')],
  ['state/calls/host-1/call-2.json', () => readCall(checkout, 'host-1', 'call-2')],
  ['state/queue/tasks/1.json', () => readRecord(checkout, '1')],
  ['state/queue/tasks/2.json', () => readRecord(checkout, '2')],
  ['state/run.json', () => readRun(checkout)],
  ['state/pruned.json', () => readPruned(checkout)],
  ['anchors/hosts/host-1', () => ({ session: sessionOfHost(checkout, 'host-1') })],
  ['anchors/clone.json', () => ({ id: cloneIdOf(checkout) })],
  ['worktree-anchors/owner.json', () => ownerOf(checkout)],
  ['worktree-anchors/setup.json', () => readSetup(checkout)],
  ['github/queue.json', () => readLedger(repo.root, repo.root)],
])('%s opens with every field', (path, open) => expect(open()).toMatchObject(fieldsOf(path)));

test('checksums and signatures still hold', () => {
  expect(isIntact(checkout, 'host-1')).toBe(true);
  expect(isVouchedFor(checkout, digest(text('state/current-task.json')), 0)).toBe(true);
  expect(() => demandTrustedPolicy(checkout)).toThrow('was changed during a call of session host-1');
  expect(activeSkills(checkout, 'host-1')).toEqual([{ skill: 'peek', turn: 'p1' }]);
  const stored = receiptPaths(checkout).map((path) => fieldsOf(path.replace(/.*\.mault/, 'state')));
  expect(stored).toHaveLength(2);
  expect(readReceipts(checkout)).toMatchObject(stored);
});

test('a long text keeps its checksum too', () => {
  expect(digest('café\n'.repeat(10_000))).toBe('f80cef46a597a478');
});

test('the log', () => {
  expect(readLog(checkout)).toEqual(
    text('state/log.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
});

test('the policy', () => {
  const policy = loadPolicy(checkout);
  expect(policy).toMatchObject({
    protectedBranches: ['main', 'release/*'],
    checkTimeout: 120,
    chime: false,
    queue: { repo: 'acme/shop' },
  });
  expect(policy.rules.map(({ id }) => id)).toEqual(['flags', 'order', 'plain']);
  expect(findRole(policy, 'lead')).toMatchObject({
    can: ['file.edit', 'file.delete', 'git.commit'],
    delegates: ['reviewer'],
  });
});

test("an issue's block", () => {
  expect(readBody(text('github/issue.md'))).toEqual({
    ...{ body: 'Codes for returning customers.', zone: ['src/cart/**', '!src/cart/generated/**'] },
    ...{ budget: { files: 3, loc: 90 }, after: ['1'], checks: ['true'], key: 'discounts' },
  });
});

test('the rulebook, and a baseline that still accepts what it accepted', async () => {
  expect(loadRulebook(repo.root)).toMatchObject({ notices: [], faults: [], gates: { test: 'warn', size: 'block' } });
  expect(parseBaseline(text('docs/mault-baseline.jsonl')).entries).toHaveLength(4);
  const { stdout, stderr } = await repo.mault(['check', '--json']);
  expect([JSON.parse(stdout).findings, stderr]).toEqual([[], expect.stringContaining('accepts 4 findings')]);
});
