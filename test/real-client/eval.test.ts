import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { skill, skillWith } from '../definitions/samples';
import { scriptedApi, textOf } from '../support/client';
import { MAULT, read, scratchRepo } from '../support/scratch';

const TRIGGERS = [
  { query: 'Open this PDF', should_trigger: true },
  { query: 'Open this scan', should_trigger: true },
  { query: 'What does PDF stand for?', should_trigger: false },
  { query: 'Fix my bike', should_trigger: false },
];
const TASK = {
  id: 7,
  prompt: 'Give the title of the PDF',
  expected_output: 'The title, in capitals',
  files: ['evals/files/a b.txt'],
  assertions: ['Says: harbour', 'Says: HARBOUR'],
};

/** It takes the skill whenever the prompt says PDF, reads its input, and obeys the skill if it has loaded it. */
function model({ messages }) {
  const blocks = messages.flatMap(({ content }) => (typeof content === 'string' ? { text: content } : content));
  const prompt = textOf(messages.filter(({ role }) => role === 'user').map(({ content }) => ({ content })));
  const used = blocks.filter(({ type }) => type === 'tool_use').map(({ name }) => name);
  const isListed = textOf(blocks).includes('local:pdf');
  if (isListed && /(?:this|does|the) PDF/.test(prompt) && !used.includes('Skill'))
    return { tool: 'Skill', input: { skill: 'local:pdf' } };
  const input = /^- (evals\/.*)/m.exec(prompt)?.[1];
  if (input && !used.includes('Read')) return { tool: 'Read', input: { file_path: input } };
  const title = /title=(\w+)/.exec(prompt)?.[1] ?? 'nothing';
  return { text: `Answer: ${prompt.includes('Use capitals') ? title.toUpperCase() : title} ${title}.` };
}

function judge({ messages }) {
  const question = textOf(messages[0].content);
  const [wanted, answer] = [/Says: (\w+)/, /Answer: ([\w ]+)/].map((pattern) => pattern.exec(question)?.[1]);
  return answer?.includes(wanted) ? 'PASS' : 'FAIL';
}

async function setUp() {
  const files = {
    'evals/evals.json': JSON.stringify({ skill_name: 'pdf', evals: [TASK] }),
    'evals/trigger_eval.json': JSON.stringify(TRIGGERS),
    'evals/files/a b.txt': 'title=harbour',
  };
  const repo = scratchRepo(skillWith(files, skill({}, 'Use capitals.')));
  const api = await scriptedApi(model, { aside: judge });
  onTestFinished(api.close);
  const temporary = join(repo.base, 'tmp');
  mkdirSync(temporary);
  return { repo, api, temporary, env: { ...repo.env, ...api.env, TMPDIR: temporary } };
}

async function evaluation(...args) {
  const { repo, api, temporary, env } = await setUp();
  const result = await repo.mault(['eval', 'pdf', '--runs', '1', ...args], { env });
  const left = readdirSync(temporary).filter((name) => name.startsWith('mault-'));
  return { ...result, ...repo, api, left };
}

test('answers both questions, and leaves only its reports', async () => {
  const { code, stdout, stderr, git, left } = await evaluation('--trust-plugin', '--json');
  const report = JSON.parse(stdout);
  expect(report, stderr).toMatchObject({
    passed: false,
    gaps: [],
    triggers: { passRate: 0.5, wrong: [{ query: 'Open this scan' }, { query: 'What does PDF stand for?' }] },
    evals: { passRate: { with: 1, without: 0.5 }, cases: [{ id: 7, fired: 1, runs: 1 }] },
  });
  expect(report.costUsd).toBeGreaterThan(0);
  expect(report.reports.map((file) => read(file).includes('<html'))).toEqual([true, true]);
  expect([code, git('status', '--porcelain'), left]).toEqual([1, '', [expect.stringMatching(/^mault-report-/)]]);
});

test('passes a skill that helps, in words, with the tools and the model that were asked for', async () => {
  const flags = ['--only', 'evals', '--allow-tools', 'Write,Edit', '--model', 'claude-haiku-4-5', '--out', 'reports'];
  const { code, stdout, api, left } = await evaluation('--trust-plugin', ...flags);
  expect(stdout).toMatch(
    /100% with the skill, 50% without \(50 points better\)[\s\S]*Cost: \$0\.\d+[\s\S]*reports\/evals.html/,
  );
  expect(api.requests[0].model).toContain('haiku');
  expect(api.requests[0].tools.map(({ name }) => name)).toEqual(expect.arrayContaining(['Write', 'Edit']));
  expect([code, left]).toEqual([0, []]);
});

test('runs nothing that the person has not said they trust', async () => {
  const { code, stderr, api, left } = await evaluation();
  expect(stderr).toMatch(/not a trusted plugin directory[\s\S]*pass --trust-plugin\.\n$/);
  expect([code, api.requests, left]).toEqual([1, [], []]);
});

test('one cost limit holds for both questions', async () => {
  const { code, stdout, api } = await evaluation('--trust-plugin', '--max-cost-usd', '0.000001');
  expect(stdout).toMatch(/1 of 1 prompt right[\s\S]*Stopped early: the cost limit was reached/);
  expect([code, JSON.stringify(api.requests).includes(TASK.prompt)]).toEqual([1, false]);
});

// util-linux's script gives the command a terminal.
test.runIf(process.platform === 'linux')('leaves the question of trust to the person at the terminal', async () => {
  const { repo, api, env } = await setUp();
  const line = `'${MAULT}' eval pdf --runs 1 --only evals --json > ../report.json`;
  const terminal = spawn('script', ['-qec', line, '/dev/null'], { cwd: repo.root, env });
  onTestFinished(() => void terminal.kill());
  let screen = '';
  const requestsWhenAsked = [];
  terminal.stdout.on('data', (data) => {
    screen += data;
    if (screen.split('[y/N]').length - 1 === requestsWhenAsked.length) return;
    requestsWhenAsked.push(api.requests.length);
    // The client asks again when an answer comes sooner than a person could give it.
    setTimeout(() => terminal.stdin.write('y\r'), 1000);
  });
  await once(terminal, 'close');
  expect(requestsWhenAsked.at(-1), screen).toBe(0);
  expect(JSON.parse(read(repo.base, 'report.json'))).toMatchObject({ passed: true, evals: { passRate: { with: 1 } } });
});
