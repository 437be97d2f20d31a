// v1-additions/ holds the files and fields that were added within version 1. Like v1/, they are never edited.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { loadRulebook } from '../../src/checks/rulebook/load';
import { switchesIn } from '../../src/definitions/switches';
import { LEDGER_REF, readLedger } from '../../src/flow/queue/github/ledger';
import { GitHubCache } from '../../src/flow/queue/github/cache';
import { isDisposable } from '../../src/flow/worktree/disposable';
import { sweep } from '../../src/flow/worktree/sweep';
import { findCheckout } from '../../src/git/layout';
import { policyFileSchema } from '../../src/policy/schema';
import { readCall } from '../../src/state/calls';
import { readMergeSteps } from '../../src/state/merge-steps';
import { loadPolicy } from '../../src/state/policy-file';
import { readRecord } from '../../src/state/queue/files';
import { recordSchema } from '../../src/state/queue/record';
import { ReceiptJob } from '../../src/state/receipt-job';
import { readRun, runSchema } from '../../src/state/run-file';
import { readSealed } from '../../src/state/sealed';
import { sessionSchema } from '../../src/state/session-schema';
import { isIntact, readSession } from '../../src/state/sessions';
import { slotNumberOf } from '../../src/state/slot-number';
import { readSetup } from '../../src/state/slot-setup';
import { isVouchedFor, readTask, wasPersonsTask } from '../../src/state/task-file';
import { isWakeUp } from '../../src/state/wake-ups';
import { digest } from '../../src/support/digest';
import { scratchRepo } from '../support/scratch';
import { samplesIn } from './samples';

const samples = samplesIn('v1-additions');
const repo = scratchRepo({ 'queue.json': samples.text('github/queue.json') });
repo.git('update-ref', LEDGER_REF, 'HEAD');
repo.git('worktree', 'add', '-q', '--detach', '../slot');
const checkout = findCheckout(join(repo.base, 'slot'));
samples.place(checkout);

const job = new ReceiptJob(checkout, 'worker-1');
const memory = new GitHubCache(checkout, JSON.stringify(['acme/shop', []]));

test.each([
  ['state/queue/tasks/3.json', () => readRecord(checkout, '3')],
  ['state/run.json', () => readRun(checkout)],
  ['state/sessions/worker-1.json', () => readSession(checkout, 'worker-1')],
  ['state/calls/host-2/call-3-4244.json', () => readCall(checkout, 'host-2', 'call-3-4244')],
  ['state/cache/merge-steps', () => ({ steps: readMergeSteps(checkout) })],
  ['state/cache/receipt-job-worker-1', () => job.read()],
  ['state/cache/receipt-outcome-worker-1', () => job.outcomeOf('job-1')],
  ...['closed', 'revisions', 'filed'].map((name) => [`state/cache/github-${name}`, () => memory.read(name)]),
  ['anchors/run-policy.json', () => readSealed(`${checkout.commonDir}/mault/run-policy.json`)],
  ['worktree-state/current-task.json', () => readTask(checkout, loadPolicy(checkout))],
  ['worktree-anchors/setup.json', () => readSetup(checkout)],
  ['github/queue.json', () => readLedger(repo.root, repo.root)],
])('%s opens with every field', (path, open) => expect(open()).toMatchObject(samples.fieldsOf(path)));

test('checksums still hold', () => {
  expect(isIntact(checkout, 'worker-1')).toBe(true);
  expect(isVouchedFor(checkout, digest(samples.text('worktree-state/current-task.json')), 0)).toBe(true);
  expect(wasPersonsTask(checkout, 0)).toBe(true);
  expect(isWakeUp(checkout, 'worker-1', 'Look at the build again')).toBe(true);
});

test("a worktree keeps its number, stays mault's own, and keeps what set-up made", () => {
  expect([slotNumberOf(checkout), isDisposable(checkout)]).toEqual([2, true]);
  const folders = ['installed', 'later'].map((name) => join(checkout.root, name));
  for (const folder of folders) mkdirSync(folder);
  sweep(checkout);
  expect(folders.map(existsSync)).toEqual([true, false]);
});

test('the policy and the rulebook', () => {
  const { rules, roles, lint, safety, ...keys } = samples.fieldsOf('state/policy.yaml');
  const policy = loadPolicy(checkout);
  expect(policy).toMatchObject({ ...keys, safety: { runners: expect.arrayContaining(safety.runners) } });
  expect(switchesIn(samples.text('state/policy.yaml'), 'policy.yaml')).toEqual(lint);
  expect(policy.roles.find(({ name }) => name === 'review')).toMatchObject(roles.review);
  expect(policy.rules).toMatchObject([{ id: 'examples', examples: rules[0].examples }]);
  expect(loadRulebook(repo.root)).toMatchObject({
    ...{ notices: [], faults: [] },
    detectors: { typeSafety: { strict: false }, hardCoded: { strict: true } },
  });
});

/** The fields of a JSON Schema that none of these values has. */
function unsampled(schema, values, path = '') {
  const { properties = {}, items, additionalProperties: rest, anyOf = [] } = schema;
  const objects = values.filter((value) => value && typeof value === 'object');
  return [
    ...Object.entries(properties).flatMap(([key, inner]) => {
      const found = objects.filter((value) => key in value).map((value) => value[key]);
      return found.length > 0 ? unsampled(inner, found, `${path}${key}.`) : path + key;
    }),
    ...(items ? unsampled(items, objects.flat(), path) : []),
    ...(rest ? unsampled(rest, objects.flatMap(Object.values), path) : []),
    ...anyOf.flatMap((one) => unsampled(one, values.flat(), path)),
  ];
}

test.each([
  ['a task', recordSchema, /tasks\/|queue\.json/, ['fault', 'ignoredEdit']],
  ['a session', sessionSchema, /sessions\//, []],
  ['a run', runSchema, /run\.json/, []],
  ['the policy', policyFileSchema, /policy\.yaml/, ['version']],
])('every field of %s has a sample', (_, schema, names, notStored) => {
  const values = [samplesIn('v1'), samples].flatMap(({ paths, fieldsOf }) =>
    paths.filter((path) => names.test(path)).flatMap((path) => fieldsOf(path).tasks ?? fieldsOf(path)),
  );
  expect(unsampled(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }), values)).toEqual(notStored);
});
