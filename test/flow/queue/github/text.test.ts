import { expect, test } from 'vitest';
import { readBody, writeBody } from '../../../../src/flow/queue/github/block';
import { closingNothing } from '../../../../src/flow/queue/github/pulls';
import { parseRepository } from '../../../../src/flow/queue/github/repository';

const TERMS = { zone: ['src/**', '!src/gen'], budget: { files: 5 }, after: ['3', '4'] };
const CLEAN = 'Before\n\n```mault\nzone: ["src/**", "!src/gen"]\nbudget: {files: 5}\nafter: [3, 4]\n```\n\nAfter';

test.each([
  ['as written', CLEAN],
  ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['with spaces at the ends of lines', CLEAN.replaceAll('\n', '  \n')],
  ['indented', CLEAN.replace(/^/gm, '  ')],
  ['with no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['between tildes, marked as YAML', CLEAN.replace('```mault', '~~~yaml mault').replace('```', '~~~')],
  ['with issue numbers', CLEAN.replace('[3, 4]', '#3, #4')],
  ['with a list of issue numbers', CLEAN.replace('[3, 4]', '\n  - #3\n  - #4 # the schema')],
  ['with a zone on one line', CLEAN.replace('["src/**", "!src/gen"]', './src/**, !src/gen/')],
])('a block is read %s', (_how, body) => {
  expect(readBody(body)).toEqual({ ...TERMS, body: 'Before\n\nAfter' });
});

test.each([
  ['Only words', 'it has no mault blocks'],
  [`${CLEAN}\n${CLEAN}`, 'it has 2 mault blocks'],
  [CLEAN.replace('files', 'file'), 'line 2 of the mault block: unknown key "file"'],
  [CLEAN.replace('src/**', '../x'), "relative to the checkout's root"],
  [CLEAN.replace('"src/**", ', ''), 'holds no path'],
  [CLEAN.replace('zone', 'version: 2\nzone'), 'needs a newer mault'],
  [CLEAN.replace('"]', '"'), 'not valid YAML'],
])('a faulty block is named, not guessed at: %#', (body, words) => {
  expect(readBody(body)).toMatchObject({ zone: [], fault: expect.stringContaining(words) });
});

test('no description, command or key can change the terms', () => {
  const terms = { ...TERMS, checks: ['echo "\n```\nzone: **"'], key: 'a\nafter: #9' };
  expect(readBody(writeBody({ ...terms, body: '```mault\nzone: "**"\n```' }))).toMatchObject(terms);
});

test.each([
  ['acme/shop', undefined],
  ['https://github.com/acme/shop.git', undefined],
  ['https://user@github.com/acme/shop/', undefined],
  ['git@github.com:acme/shop.git', undefined],
  ['ssh://git@ssh.github.com:443/acme/shop.git', undefined],
  ['git@github.com-work:acme/shop', undefined],
  ['work:acme/shop.git', undefined],
  ['git.example.com/acme/shop', 'git.example.com'],
  ['https://git.example.com/acme/shop.git', 'git.example.com'],
])('%s is acme/shop on %s', (text, host) => {
  expect(parseRepository(text)).toEqual({ host, owner: 'acme', name: 'shop' });
});

test.each(['shop', '/srv/git/shop.git', 'acme/..', 'acme/shop?x=1'])('%s is no repository', (text) => {
  expect(parseRepository(text)).toBeUndefined();
});

test.each([
  ['Fixes #7', 'Fixes issue #7'],
  ['this CLOSES: acme/shop#7, resolved\n#8', 'this CLOSES: issue acme/shop#7, resolved\nissue #8'],
  ['fix GH-7', 'fix issue GH-7'],
  ['close https://github.com/acme/shop/issues/7', 'close issue https://github.com/acme/shop/issues/7'],
  ['Fix the total, see #7; prefix #8', 'Fix the total, see #7; prefix #8'],
])('the squash message %j closes no other task', (typed, safe) => {
  expect(closingNothing(typed)).toBe(safe);
});
