import { expect, test } from 'vitest';
import { enterStates, statesIn } from '../../../src/guard/watch/path-record';
import { nextState, REFERENCE } from '../../../src/guard/watch/path-state';

const clear = { kind: 'clear' };
const theirs = (signature = 'old') => ({ kind: 'theirs', signature });
const parked = { kind: 'parked', before: 'copy' };
const doubtful = (signature = 'old') => ({ kind: 'doubtful', before: REFERENCE, signature });
const stray = { kind: 'stray', before: REFERENCE };
const strayOnTheirs = { kind: 'stray', before: 'copy', signature: 'old' };

/** The agent has just changed a file that it may not. */
const STRAYED = {
  ...{ before: REFERENCE, signature: 'new', maker: 'agent', isChanged: true, differsFromBefore: true },
  ...{ isPermitted: false, isInBranch: false, integrates: false, isBack: false, isInReference: false },
};
const AS_COMMITTED = { isChanged: false, differsFromBefore: false };

test.each([
  ['the agent changes it', clear, {}, stray],
  ['the agent may change it', clear, { isPermitted: true }, clear],
  ['a person changes it', clear, { maker: 'other' }, theirs('new')],
  ['a call that still runs may have changed it', clear, { maker: 'running call' }, doubtful('new')],
  ['it is only touched', clear, { differsFromBefore: false }, clear],
  [
    'the agent hides its change in a commit',
    clear,
    { before: 'commit', isChanged: false },
    { kind: 'stray', before: 'commit' },
  ],
  ['the agent writes over it', theirs(), { before: 'copy' }, strayOnTheirs],
  ['its owner goes on', theirs(), { before: 'copy', maker: 'other' }, theirs('new')],
  ['it is saved again as it was', theirs(), { before: 'copy', differsFromBefore: false }, theirs('new')],
  ['its owner takes it back', theirs(), { before: 'copy', maker: 'other', isChanged: false }, clear],
  ['the agent wipes it out', theirs(), { before: 'copy', isChanged: false }, strayOnTheirs],
  ['a stash takes it away', theirs(), { before: 'copy', isChanged: false, integrates: true }, parked],
  ['a rebase carries it along', theirs(), { before: 'copy', integrates: true }, theirs('new')],
  ['a merge builds on it', theirs(), { before: 'copy', isChanged: false, isInReference: true }, clear],
  ['a pop brings it back', parked, { integrates: true }, theirs('new')],
  ['a script brings it back', parked, { isBack: true }, theirs('new')],
  ['the agent writes something else there', parked, {}, stray],
  ['the call ends, and had made it', doubtful(), {}, stray],
  ['the call ends, and had not', doubtful(), { maker: 'other' }, theirs('new')],
  ['time passes', stray, { maker: 'other' }, stray],
  ['it is undone', stray, AS_COMMITTED, clear],
  ['it is undone, and still in a commit', stray, { differsFromBefore: false, isInBranch: true }, stray],
  ['the zone takes it in', stray, { isPermitted: true, isInBranch: true }, clear],
  ["it is put back to its owner's text", strayOnTheirs, { before: 'copy', differsFromBefore: false }, theirs('new')],
  [
    "its owner's text is in a commit",
    strayOnTheirs,
    { before: 'copy', differsFromBefore: false, isInBranch: true },
    strayOnTheirs,
  ],
])('%s: from %j', (_, state, facts, expected) => {
  expect(nextState(state, { ...STRAYED, ...facts })).toEqual(expected);
});

test('a stored record gives its states, and gets them back unchanged', () => {
  const stored = {
    foreign: { tree: 'copy', reference: 'head', paths: { a: 'old', b: 'old', c: 'old' } },
    doubtful: { b: REFERENCE },
    strays: { c: 'copy', d: REFERENCE },
    parked: { e: 'copy' },
  };
  expect(Object.fromEntries(statesIn(stored))).toEqual({
    a: theirs(),
    b: doubtful(),
    c: strayOnTheirs,
    d: stray,
    e: parked,
  });
  const record = structuredClone(stored);
  enterStates(record, new Map());
  expect(record).toEqual(stored);
  enterStates(record, new Map(['b', 'c', 'd', 'e'].map((path) => [path, clear])));
  expect(record).toEqual({ foreign: { ...stored.foreign, paths: { a: 'old' } } });
});
