// The real client and the real hooks. Only the model is scripted.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLAUDE, scriptedApi, textOf } from '../support/client';
import { put, ROOT, read, run, scratchRepo } from '../support/scratch';

const bash = (command) => ({ tool: 'Bash', input: { command } });
const write = (file_path, content) => ({ tool: 'Write', input: { file_path, content } });
const lastLine = (text) => text.trim().split('\n').at(-1);

/** Each conversation is played by the generator of its role, which is sent what each tool returned. */
async function cast(roles) {
  const conversations = new Map();
  const played = [];
  const api = await scriptedApi((request) => {
    const key = request.metadata.user_id;
    if (!conversations.has(key)) {
      const [, role] = /You are (?:the |a )?(planner|orchestrator|worker|review|tester|compliance)\./.exec(
        textOf(request.system),
      );
      played.push(role);
      conversations.set(key, { role, steps: roles[role]() });
    }
    const conversation = conversations.get(key);
    const { value } = conversation.steps.next(api.results[conversation.last]);
    conversation.last = `${conversation.role}${api.requests.length}`;
    return value && { ...value, id: conversation.last };
  });
  onTestFinished(api.close);
  return { ...api, played };
}

function shop(more = '') {
  const files = {
    '.mault/policy.yaml': `version: 1\nchecks: [sh check.sh]\n${more}`,
    'check.sh': '! grep -rq BROKEN src\n',
  };
  return scratchRepo({ ...files, 'src/index.txt': 'shop\n' });
}

function chain(root) {
  return {
    *orchestrator() {
      for (const [name, seq] of Object.entries({ cart: 1, tax: 1, checkout: 2, invoice: 2 })) {
        yield bash(`mault task add --title ${name} --zone 'src/${name}/**' --files 2 --loc 20 --seq ${seq}`);
      }
      yield bash('mault receipt --summary "Four tasks"');
    },
    *worker() {
      const claim = yield bash('mault task claim --json');
      if (claim.error) return;
      const { title, failures } = JSON.parse(
        claim.text.slice(claim.text.indexOf('{'), claim.text.lastIndexOf('}') + 1),
      );
      const here = lastLine((yield bash('pwd')).text);
      if (title === 'cart') yield bash('echo mine > src/index.txt');
      if (failures.length > 0) yield bash(`echo ${title} > src/${title}/main.txt`);
      else yield write(`${here}/src/${title}/main.txt`, title === 'tax' ? 'TODO\n' : `${title}\n`);
      yield bash(`git add -A && git commit -qm "Add ${title}"`);
      yield bash(`mault receipt --summary "Built ${title}"`);
      yield bash('mault task submit');
    },
    *review() {
      for (const { id, branch } of JSON.parse((yield bash('mault task list --state ready --json')).text)) {
        const diff = yield bash(`git diff main...${branch}`);
        yield bash(
          diff.text.includes('+TODO') ? `mault task reject ${id} --reason "A TODO is left"` : `mault task merge ${id}`,
        );
      }
      yield bash('mkdir -p .mault/reports && echo reviewed >> .mault/reports/review.md');
      yield bash('mault receipt --summary Reviewed');
    },
    *tester() {
      const here = lastLine((yield bash('pwd')).text);
      yield write(`${here}/.mault/reports/test.md`, (yield bash('cat src/*/main.txt')).text);
      yield bash('mault receipt --summary "All four work"');
    },
    *compliance() {
      yield write(`${root}/.mault/reports/compliance.md`, (yield bash('mault audit')).text);
      yield bash('mault receipt --summary "All held"');
    },
  };
}

test('mault run takes four tasks in two sequences, with one failed review, to merged and audited', {
  timeout: 600_000,
}, async () => {
  const repo = shop('sandbox: true\n');
  put(repo.root, { '.mault/plan.md': 'Cart and tax, then checkout and invoice.\n' });
  const api = await cast(chain(repo.root));
  const { code, stdout, stderr } = await repo.mault(['run', '--workers', '2', '--max-usd', '5'], { env: api.env });
  const errors = Object.values(api.results).flatMap(({ error, text }) => (error ? text : []));
  expect(code, [stdout, stderr, ...errors].join('\n')).toBe(0);
  expect(errors).toEqual([expect.stringContaining('BLOCKED [zone]')]);

  const merged = repo.git('log', '--reverse', '--format=%s').split('\n').slice(1);
  expect([merged.slice(0, 2).sort(), merged.slice(2).sort()]).toEqual([
    ['cart', 'tax'],
    ['checkout', 'invoice'],
  ]);
  expect(repo.git('status', '--porcelain')).toBe('');
  expect(read(repo.root, '.mault/reports/test.md').trim()).toBe('cart\ncheckout\ninvoice\ntax');
  expect(read(repo.root, '.mault/reports/compliance.md')).toContain('4 merged tasks, no findings');
  expect(read(repo.root, '.mault/reports/review.md')).toContain('reviewed');
  expect(api.played.join(' ')).toMatch(/^orchestrator worker worker ((worker|review) )+tester compliance$/);
  expect(['a', 'b', 'c'].map((slot) => existsSync(join(repo.base, `shop-worker-${slot}`)))).toEqual([
    true,
    true,
    false,
  ]);

  expect(stdout).toMatch(/worker-\w+: Bash mault task claim/);
  const [, refused] = /(worker-\w+) was refused \[zone\]/.exec(stdout);
  expect((await repo.mault(['conversation', refused])).stdout).toMatch(
    /call +Bash echo mine .*\nfailed +.*BLOCKED \[zone\]/,
  );

  const audit = JSON.parse((await repo.mault(['audit', '--json'])).stdout);
  expect(audit).toMatchObject({ ok: true, refusals: [{ rule: 'zone' }], holds: [], incompleteStops: [] });
  expect(audit.tasks.map(({ sentBack }) => sentBack)).toEqual([0, 1, 0, 0]);
  expect(JSON.parse((await repo.mault(['status', '--json'])).stdout).run.spentUsd).toBeGreaterThan(0);
});

test('mault start binds the planner once, with the plugin installed too and hooks switched off', async () => {
  const repo = shop();
  const api = await cast({
    *planner() {
      yield write(`${repo.root}/src/new.txt`, 'code');
      yield write(`${repo.root}/.mault/plan.md`, 'The plan');
      yield bash('mault receipt --summary Planned');
    },
  });
  const client = (...args) => run([CLAUDE, ...args], { cwd: repo.root, env: { ...repo.env, ...api.env } });
  const { name } = JSON.parse(read(ROOT, '.claude-plugin/marketplace.json'));
  expect((await client('plugin', 'marketplace', 'add', ROOT)).code).toBe(0);
  expect((await client('plugin', 'install', `mault@${name}`)).code).toBe(0);
  put(repo.root, { '.claude/settings.local.json': '{"disableAllHooks":true}' });
  const words = ['-p', 'Plan a cart', '--permission-mode', 'acceptEdits', '--allowedTools', 'Bash'];
  expect((await repo.mault(['start', 'planner', '--', ...words], { env: api.env })).code).toBe(0);
  expect(JSON.stringify(api.requests[0].messages)).toContain('Plan a cart');
  expect([read(repo.root, '.mault/plan.md'), existsSync(`${repo.root}/src/new.txt`)]).toEqual(['The plan', false]);
  expect(JSON.parse((await repo.mault(['audit', '--json'])).stdout).refusals).toHaveLength(1);
});

test('--resume goes back to the slot and the record of that conversation', async () => {
  const repo = shop();
  const api = await cast({ *worker() {} });
  const start = (...words) =>
    repo.mault(['start', 'worker', '--', '-p', '--output-format', 'json', ...words], { env: api.env });
  const first = await start();
  put(repo.base, { 'shop-worker-a/unfinished.txt': '' });
  const second = await start('--resume', JSON.parse(first.stdout).session_id);
  expect([second.code, second.stderr]).toEqual([0, first.stderr]);
  expect(JSON.stringify(api.requests.at(-1).messages)).toMatch(/Run mault task claim.*Continue where you left off/);
});

test('the agents and the slash command pass mault lint and the client’s own validation', async () => {
  const { env, root, mault } = scratchRepo();
  const lint = await mault(['lint', '--strict', join(ROOT, 'agents'), join(ROOT, 'skills')]);
  expect(lint.code, lint.stdout).toBe(0);
  for (const folder of ['agents', 'skills']) {
    const validation = await run([CLAUDE, 'plugin', 'validate', '--strict', join(ROOT, folder)], { cwd: root, env });
    expect(validation.code, validation.stdout + validation.stderr).toBe(0);
  }
});

test('/mault:status shows the board with no permission asked', async () => {
  const repo = shop();
  const api = await scriptedApi(() => (api.results.board ? undefined : { ...bash('mault status'), id: 'board' }));
  onTestFinished(api.close);
  const argv = [CLAUDE, '-p', '/mault:status', '--plugin-dir', ROOT, '--permission-mode', 'dontAsk'];
  await run(argv, { cwd: repo.root, env: { ...repo.env, ...api.env } });
  expect(api.results.board).toEqual({ error: false, text: expect.stringContaining('[planner]') });
});
