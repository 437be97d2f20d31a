import { describe, expect, test } from 'vitest';
import { slotName } from '../../../src/flow/launch/slots';
import { readClientArguments } from '../../../src/hosts/claude/arguments';
import { clientArguments } from '../../../src/hosts/claude/launch';
import { readClientResult } from '../../../src/hosts/claude/result';
import { put, scratchFolder } from '../../support/scratch';

const OURS = ['--agent', 'mault:worker', '--plugin-dir', '/plugin', '--settings', '{"disableAllHooks":false}'];

function argumentsFor(words, cwd = '/nowhere') {
  const opening = { agent: 'mault:worker', prompt: 'FIRST', pluginRoot: '/plugin' };
  return clientArguments(readClientArguments(words, cwd), opening);
}

describe('the prompt', () => {
  test.each([
    [[], 'FIRST', []],
    [['-p'], 'FIRST', ['-p']],
    [['-p', 'text'], 'text', ['-p']],
    [['text', '--model', 'opus'], 'text', ['--model', 'opus']],
    [['--model', 'opus'], 'FIRST', ['--model', 'opus']],
    [['--model=opus', 'text'], 'text', ['--model=opus']],
    [['--max-turns', '3', '--verbose', 'text'], 'text', ['--max-turns', '3', '--verbose']],
    [['--allowedTools', 'Bash', 'Read'], 'FIRST', ['--allowedTools', 'Bash', 'Read']],
    [['--allowedTools', 'Bash', '--', 'text'], 'text', ['--allowedTools', 'Bash']],
    [['--tools', ''], 'FIRST', ['--tools', '']],
    [['--resume'], 'FIRST', ['--resume']],
    [['-p', 'is --bare a flag?'], 'is --bare a flag?', ['-p']],
  ])('with %j it is %s, and stands first', (words, prompt, passed) => {
    expect(argumentsFor(words)).toEqual([prompt, ...OURS, ...passed]);
  });

  test('one that looks like a flag goes last, after --', () => {
    expect(argumentsFor(['-p', '--', '--help me'])).toEqual([...OURS, '-p', '--', '--help me']);
  });

  test('there is none when messages are streamed in', () => {
    expect(argumentsFor(['--input-format', 'stream-json'])).toEqual([...OURS, '--input-format', 'stream-json']);
  });
});

describe("a person's own options", () => {
  const cwd = scratchFolder();
  put(cwd, { 'own.json': '\uFEFF{"model":"opus","disableAllHooks":true}\r\n', 'list.json': '[]' });

  test.each([[['--settings', '{"model":"opus","disableAllHooks":true}']], [['--settings=own.json']]])(
    '%j is kept, but cannot switch hooks off',
    (words) => {
      expect(argumentsFor(words, cwd).slice(5)).toEqual(['--settings', '{"model":"opus","disableAllHooks":false}']);
    },
  );

  test('paths keep their meaning in another folder', () => {
    expect(argumentsFor(['--mcp-config', 'own.json', '{}'], cwd).slice(-2)).toEqual([`${cwd}/own.json`, '{}']);
  });

  test('--agent replaces ours', () => {
    expect(argumentsFor(['--agent', 'mine'])).toEqual(['FIRST', ...OURS.slice(2), '--agent', 'mine']);
  });

  test.each([
    [['--bare'], /switch off the hooks/],
    [['--safe-mode'], /switch off the hooks/],
    [['--worktree=x'], /away from its checkout/],
    [['--settings', 'gone.json'], /does not exist/],
    [['--settings', 'list.json'], /not a JSON object/],
    [['--settings', '.'], /cannot be read/],
    [['--settings'], /not a JSON object/],
  ])('%j is refused', (words, message) => {
    expect(() => argumentsFor(words, cwd)).toThrow(message);
  });
});

test.each([
  ['{"type":"result","total_cost_usd":0.5,"result":"ok"}\n', { failed: false, costUsd: 0.5, text: 'ok' }],
  ['[{"type":"system"},{"type":"result","is_error":true,"errors":["spent"]}]', { failed: true, text: 'spent' }],
  ['a notice\n{"type":"result"}\n', { failed: false, text: '' }],
  ['{"type":"resu', undefined],
])('the result in %j', (stdout, result) => {
  expect(readClientResult(stdout)).toEqual(result);
});

test('slots go on past z', () => {
  expect([0, 25, 26, 27, 701, 702].map(slotName)).toEqual(['a', 'z', 'aa', 'ab', 'zz', 'aaa']);
});
