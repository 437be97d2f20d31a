// Calls that look forbidden and lose nothing, each kind beside its nearest neighbour that stays refused.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readClientArguments } from '../../src/hosts/claude/arguments';
import { sessionSettings } from '../../src/hosts/claude/session-settings';
import { put, scratchFolder } from '../support/scratch';
import { makeShop } from '../support/shop';
import { verdicts } from '../support/verdicts';

const write = (file_path) => ['Write', { file_path, content: 'x' }];

verdicts(
  'installs that change no project file',
  {
    allowed: `
      mkdir -p /tmp/mault-try && cd /tmp/mault-try && npm init -y && npm install dayjs
      npm install -g --prefix /tmp/mault-tools typescript
      npm install --no-save playwright
      .venv/bin/pip install pytest
      .venv/bin/python -m pip install -U pytest
      python3 -m venv env; . env/bin/activate; pip install pytest
      uv pip install httpx
      pip install --target /tmp/mault-libs requests
      pip install --target dist/libs requests
      cargo install --root /tmp/mault-tools ripgrep
      GOBIN=/tmp/mault-tools go install example.com/tool@latest
      cd "$(mktemp -d)" && cargo add serde && go get example.com/a && uv add httpx`,
    'package.add': `
      npm install dayjs
      cd dist && npm install dayjs
      cd /tmp && npm install -g serve
      cd /tmp && npm link shop
      cd /tmp/mault-missing; npm install dayjs
      cd /tmp && pip install requests
      cd /tmp && cargo install ripgrep
      cd /tmp && brew install jq
      cd @other@ && npm install --no-save playwright
      @other@/.venv/bin/pip install pytest
      shared/bin/pip install pytest
      /usr/bin/python3 -m pip install pytest
      . missing/bin/activate; pip install pytest
      . .venv/bin/activate && deactivate && pip install pytest
      .venv/bin/pip install --user pytest
      pip install --target src/cart/vendor requests
      uv pip install --system httpx
      uv add httpx`,
  },
  { prepare: ({ own, main }) => symlinkSync(join(main, '.venv'), join(own, 'shared')) },
);

verdicts(
  'what a tester may install and fetch',
  {
    allowed: `
      python3 -m venv /tmp/mault-env && /tmp/mault-env/bin/pip install -r requirements.txt rich
      git fetch origin pull/12/head:look && git diff main...look; git branch -D look
      git worktree add --detach /tmp/mault-before HEAD
      GIT_INDEX_FILE=/tmp/mault-index git read-tree HEAD
      rm -f .git/index.lock`,
    'package.add': '.venv/bin/pip install rich',
    'git.branch': 'git fetch origin pull/12/head:feat/102-auth',
    'git.stage': 'git read-tree HEAD\n git rm --cached docs/guide.md',
    guarded: 'rm .git/index\n rm .git/worktrees/mault-worker-a/index.lock',
  },
  { role: 'tester' },
);

verdicts(
  'asking for help',
  {
    allowed: `
      git worktree prune --help
      git reset --hard --help
      git stash drop -h
      git rm docs/guide.md --help
      claude plugin marketplace remove --help
      bundle add --help
      npx prettier --write . --help
      pwsh --help
      codex exec --help
      gh pr comments 12
      gh pr delete 12
      gh repo deploy-key list`,
    'git.skip-hooks': 'git commit -m --help --no-verify',
    'git.worktree': 'git worktree add ../help -b help',
    'github.admin': 'gh repo delete acme/shop --yes\n gh repo deploy-key add key.pub\n gh auth logout -h github.com',
    zone: "rm docs/guide.md --help\n sh -c 'rm docs/guide.md' --help\n git --help > docs/guide.md",
    'shell.powershell': 'pwsh run.ps1 --help',
    'no-codex': 'codex exec -- --help\n ./codex exec --help',
  },
  { policy: 'rules: [{ id: no-codex, command: codex exec, instead: Do it yourself. }]' },
);

verdicts(
  'git that loses nothing',
  {
    allowed: `
      git rm -r --cached --ignore-unmatch '*.pyc' docs
      git read-tree HEAD
      git checkout -
      git checkout --detach main && npm test; git switch -
      git fetch origin pull/12/head:look-12
      git fetch origin +pull/7/head:fetched && git branch -D fetched
      git worktree add /tmp/mault-before HEAD
      git worktree add -d /tmp/mault-before main; cd /tmp/mault-before; npm ci; git reset --hard HEAD~; echo x > a
      d=$(mktemp -d) && git worktree add --detach "$d" && git worktree remove --force "$d"
      rm -f @main@/.git/worktrees/mault-worker-a/index.lock
      rm "$(git rev-parse --git-dir)/index.lock"`,
    zone: 'git rm docs/guide.md',
    'git.discard': `
      git read-tree --reset -u HEAD
      git worktree add -d /tmp/mault-before && cd /tmp/mault-before && git gc --prune=now`,
    checkout: 'git worktree add -d /tmp/mault-before && git -C /tmp/mault-before/src branch -D feat/102-auth',
    'branch.other': `
      git checkout --detach main && git checkout feat/102-auth
      git fetch origin main:feat/102-auth
      git fetch origin main:feat/103-next
      git fetch origin +main:worked-on
      git branch -D worked-on`,
    'branch.protected': 'git fetch origin topic:master',
    'git.worktree': `
      git worktree add /tmp/mault-before main
      git worktree add /tmp/mault-before
      git worktree add -b topic /tmp/mault-before HEAD
      git worktree add --detach ~/before
      git worktree remove --force @other@
      git worktree remove mault-worker-b`,
    guarded: `
      rm -f @main@/.git/worktrees/mault-worker-b/index.lock
      rm -f "$(git rev-parse --git-common-dir)/index.lock"
      rm "$(git rev-parse --git-path index)"`,
  },
  {
    prepare: ({ git }) => {
      git('fetch', '-q', '.', 'main:fetched');
      git('branch', 'worked-on');
    },
  },
);

verdicts(
  'going back to a protected branch',
  { 'branch.protected': 'git checkout -' },
  {
    prepare: ({ git }) => {
      git('checkout', '-q', '--ignore-other-worktrees', 'main');
      git('checkout', '-q', 'feat/101-cart');
    },
  },
);

describe('a detached worktree in scratch', () => {
  test("is the session's own in later calls, unless it was there before", async () => {
    const shop = makeShop();
    const [old, fresh] = [join(scratchFolder(), 'old'), join(scratchFolder(), 'fresh')];
    shop.git('worktree', 'add', '-q', '--detach', old);
    const session = shop.session();
    expect(await session.bash(`git worktree add -q --detach ${fresh} main`)).toMatchObject({ code: 0, ran: true });
    const ruleOf = async (command) => (await session.askBash(command)).rule;
    expect(await ruleOf(`cd ${fresh} && npm ci && echo x > docs/guide.md && git checkout -f HEAD`)).toBeUndefined();
    expect(await ruleOf(`git worktree remove --force ${fresh}`)).toBeUndefined();
    expect(await ruleOf(`git -C ${fresh} config user.name x`)).toBe('git.config');
    expect(await ruleOf(`git worktree remove --force ${old}`)).toBe('git.worktree');
  });
});

verdicts(
  "plan mode's file",
  {
    allowed: [write('@own@/docs/plans/quiet-otter.md'), 'mkdir -p docs/plans'],
    zone: ['docs/plans/roadmap.md', 'docs/plans/a.ts', 'docs/plans/deep/a.md', 'docs/new.md', 'notes/a.md'].map(write),
  },
  {
    role: 'planner',
    files: { '.claude/settings.json': '{ "plansDirectory": "./docs/plans" }', 'docs/plans/roadmap.md': '' },
    prepare: ({ home }) => put(home, { '.claude/settings.json': '{ "plansDirectory": "notes" }' }),
  },
);

verdicts(
  'names that only begin like a guarded one',
  {
    allowed: ['.claude/settings.local.json.example', '.claude/settings.md', 'docs/mault-baseline-notes.md'].map(write),
    guarded: ['.claude/settings.local.json', '.claude/scheduled_tasks.json', 'docs/mault-baseline.jsonl'].map(write),
  },
  { task: { zone: ['**'] } },
);

const NOTE = '~/.claude/projects/shop/memory/MEMORY.md';

verdicts(
  'a role with the memory action',
  {
    allowed: [write(NOTE), `cat ${NOTE}`, write('~/notes/MEMORY.md')],
    guarded: [write('~/.claude/projects/shop/chat.jsonl'), 'rm -r ~/.claude/projects'],
    secret: ['cat ~/.claude/.credentials.json'],
  },
  { as: 'solo', prepare: ({ home }) => put(home, { '.claude/settings.json': '{ "autoMemoryDirectory": "~/notes" }' }) },
);

test('mault start switches auto-memory off for a role without it, and keeps teammates in the session', () => {
  const folder = scratchFolder();
  const theirs = { autoMemoryEnabled: true, teammateMode: 'tmux' };
  const settingsFor = (can) => sessionSettings(theirs, { can } as never, { root: folder, main: folder });
  expect(settingsFor([])).toMatchObject({ autoMemoryEnabled: false, teammateMode: 'in-process' });
  expect(settingsFor(['client.memory'])).toMatchObject({ autoMemoryEnabled: true, teammateMode: 'in-process' });
  expect(() => readClientArguments(['--teammate-mode', 'tmux'], folder)).toThrow('teammates that have no role');
});

verdicts('a role without it', { guarded: [write(NOTE)], secret: [`cat ${NOTE}`] });

verdicts(
  "a plugin's agent",
  {
    allowed: [['Agent', { subagent_type: 'team:reviewer' }]],
    subagent: [['Agent', { subagent_type: 'reviewer:other' }]],
  },
  { policy: 'roles: { worker: { subagents: [reviewer] } }' },
);

test("a role that lists a plain name binds a plugin's agent of that name, but does not set one free", async () => {
  const shop = makeShop('none', {
    policy: 'roles: { checker: { extends: tester, agents: [reviewer] }, supervisor: { agents: [chief] } }',
  });
  const as = (agent_type) => shop.session({ fields: { agent_type } }).askWrite('src/cart/cart.ts');
  expect((await as('team:reviewer')).rule).toBe('zone');
  await as('team:chief');
  expect((await shop.log()).filter(({ kind }) => kind === 'supervisor')).toEqual([]);
});
