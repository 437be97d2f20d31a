import { expect, test } from 'vitest';
import { assignHosts } from '../../../src/flow/run/hosts';
import { launcherOf, readRunArguments } from '../../../src/hosts/clients';
import { wordsOf } from '../../../src/hosts/shared/arguments';
import { parsePolicy } from '../../../src/policy/parse';
import { ROOT, read } from '../../support/scratch';

const split = (typed) => typed.split(' ').filter(Boolean);
const policyOf = (text) =>
  parsePolicy([read(ROOT, 'policies/roles.yaml'), text].map((one) => ({ file: 'policy', text: one })));

test.each([
  ['codex', 'exec --json -m gpt Fix it', { command: ['exec'], prompt: 'Fix it' }, '--json -m gpt'],
  [
    'codex',
    '-p work e resume 01a2 Go on',
    { command: ['exec', 'resume'], prompt: 'Go on', resume: { id: '01a2' } },
    '-p work',
  ],
  ['codex', 'resume --last', { command: ['resume'], resume: {} }, '--last'],
  ['codex', '--trust review the cart', { command: [], prompt: 'review the cart' }, '--trust'],
  ['copilot', '--allow-all-tools -p Fix --model=x', { command: ['-p'], prompt: 'Fix' }, '--allow-all-tools --model=x'],
  ['copilot', '--resume=0cb9 -i Next', { command: [], prompt: 'Next', resume: { id: '0cb9' } }, '--resume=0cb9'],
  ['gemini', '-y Fix it', { command: [], prompt: 'Fix it' }, '-y'],
  ['gemini', '--prompt -m pro', { command: ['-p'] }, '-m pro'],
])('%s understands %s', (host, typed, meant, passed) => {
  const { options, ...request } = launcherOf(host).read(split(typed), '/');
  expect([request, wordsOf(options).join(' ')]).toEqual([meant, passed]);
});

test.each([
  ['codex', '--disable hooks', 'would switch off the hooks'],
  ['codex', '-c features.hooks=false', 'would switch off the hooks'],
  ['codex', '--cd=..', 'would move the session'],
  ['codex', 'login', 'opens no session'],
  ['codex', 'resume', 'needs to know the conversation'],
  ['copilot', '-C ..', 'would move the session'],
  ['gemini', '-w', 'would move the session'],
])('%s is not opened with %s', (host, typed, fault) => {
  expect(() => launcherOf(host).read(split(typed), '/')).toThrow(fault);
});

test.each([
  ['codex', 'exec'],
  ['copilot', '--output-format text'],
  ['gemini', '-p'],
])('a run does not pass %s its own %s', (host, typed) => {
  expect(() => readRunArguments(host, split(typed), '/')).toThrow(`cannot pass ${split(typed)[0]}`);
});

const MIXED = 'roles: { worker: { host: codex } }';
const cast = (text, casting) =>
  assignHosts(policyOf(text), { words: [], wordsFor: {}, cwd: '/', ...casting }).map(
    ({ host, roles, request }) => `${host}: ${roles.length} ${wordsOf(request.options)}`,
  );

test("a role's host outranks the run's, and each client gets only its own arguments", () => {
  expect(cast('', { host: 'gemini', words: ['-d'] })).toEqual(['gemini: 5 -d']);
  expect(cast(MIXED, { host: 'gemini', words: ['-d'], wordsFor: { codex: ['--oss'] } })).toEqual([
    'gemini: 4 -d',
    'codex: 1 --oss',
  ]);
  expect(() => cast(MIXED, { wordsFor: { gemini: ['-d'] } })).toThrow('arguments for gemini, on which no role');
});

test('a role inherits its host, which must be one that mault can open', () => {
  const { roles } = policyOf('roles: { worker: { host: codex }, docs: { extends: worker } }');
  expect(roles.find(({ name }) => name === 'docs').host).toBe('codex');
  for (const host of ['kiro', 'codx'])
    expect(() => policyOf(`roles: { worker: { host: ${host} } }`)).toThrow(/policy:1: .*host/);
});
