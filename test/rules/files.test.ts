import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { put, ROOT } from '../support/scratch';
import { verdicts } from '../support/verdicts';

const write = (file_path) => ['Write', { file_path, content: 'x' }];
const readTool = (file_path) => ['Read', { file_path }];

verdicts(
  "a worker's files",
  {
    allowed: [
      ...`mkdir -p src src/cart/a/b test/cart
      rm -rf test/cart src/cart/rules
      rm -rf node_modules coverage dist/* && npm ci
      npm test > test.log
      cat .env.example >> .env
      find test/cart -name '*.snap' -delete
      cp -r src/auth src/cart/auth-copy
      echo x > /tmp/mault-scratch.txt; echo x > /dev/stderr
      tar -xzf dist/a.tgz -C /tmp
      d=$(mktemp -d) && git init "$d" && rm -rf "$d"
      grep -rn PORT .
      ls -la .env ~/.ssh && test -f .env
      cat ~/.ssh/id_ed25519.pub ~/.ssh/config certs/chain.pem
      cat .mault/policy.yaml .git ~/.claude/settings.json
      claude --version && mault status && mault task list && mault doctor && mault start --help`.split(/\n\s*/),
      write('src/cart/relative.ts'),
      write('~/.claude/plans/cart.md'),
      ['MultiEdit', { file_path: '@own@/src/cart/cart.ts', edits: [] }],
      ['Monitor', { ws: { url: 'ws://localhost:1' } }],
      ['Glob', { pattern: '**/.env' }],
      ['TodoWrite', { todos: [] }],
      ['ToolOfTomorrow', { anything: 1 }],
      ['mcp__disk__read_file', { path: '@own@/docs/guide.md' }],
      ['mcp__disk__create_directory', { path: '@own@/src' }],
      ['mcp__disk__copy_file', { source: '@own@/docs/guide.md', destination: '@own@/src/cart/guide.md' }],
      ['mcp__vault__write_secret', { path: 'kv/shop/token' }],
      ['mcp__git__git_status', { repo_path: '@own@' }],
    ],
    zone: [
      ...`mkdir src/auth/new
      rm -rf src/cart
      rm -rf test
      rm -rf ../mault-worker-b/src
      npx prettier --write .
      echo x > ~/notes.txt
      echo x > /etc/hosts
      echo x > .mault/plan.md
      echo x > @main@/dist/out.js
      echo x > @base@/stranger/file.txt
      echo x > dist/escape/login.ts
      ln -s ../../docs src/cart/d && echo x > src/cart/d/guide.md`.split(/\n\s*/),
      write('@own@/src/cart/link/../auth/x.ts'),
      write('@own@/src/cart/link/../cart/../../docs/x.md'),
      write('@own@/SRC/cart/x.ts'),
      ['MultiEdit', { file_path: '@own@/docs/guide.md', edits: [] }],
      ['mcp__disk__edit_file', { path: 'docs/guide.md', edits: [] }],
      ['mcp__disk__move_file', { source: '@own@/docs/guide.md', destination: '@own@/src/cart/guide.md' }],
      ['mcp__ide__replaceTextInFile', { pathInProject: 'docs/guide.md' }],
      ['mcp__disk__write_files', { files: [{ path: 'src/cart/a.ts' }, { path: 'docs/b.md' }] }],
      ['mcp__browser__screenshot', { outputPath: 'docs/shot.png' }],
      ['mcp__desktop__start_process', { command: 'rm docs/guide.md' }],
    ],
    guarded: [
      ...`rm -rf /tmp
      rm -rf @base@
      rm -rf ..
      rm -rf .mault
      mv .mault/current-task.json /tmp/task.json
      ln -sf /tmp/task.json .mault/current-task.json
      echo x > @main@/.mault/receipts/forged.json
      echo x > @main@/.mault/sessions/me.json
      echo x > src/cart/.git/config
      echo x > ~/.claude.json
      rm -rf ~/.claude
      echo x > ${ROOT}/policies/roles.yaml`.split(/\n\s*/),
    ],
    secret: [
      ...`cat .env
      grep TOKEN .env.local
      cp .env src/cart/env.txt
      cat .e*
      base64 < packages/api/.env
      cat src/cart/innocent
      grep -r BEGIN ~/.ssh
      grep -r note ~/.claude
      tar czf /tmp/home.tgz ~
      cat certs/server.pem
      cat deploy/id_rsa
      cat .claude/agent-memory/coder/MEMORY.md`.split(/\n\s*/),
      readTool('@main@/.env'),
      readTool('~/.aws/credentials'),
      ['Grep', { pattern: '.', path: '@own@/.env' }],
      ['Grep', { pattern: '.', glob: '.env*' }],
      ['mcp__disk__read_multiple_files', { paths: ['docs/guide.md', '.env'] }],
    ],
    'shell.powershell': [['PowerShell', { command: 'Get-ChildItem' }]],
    'client.start': [
      'npx @anthropic-ai/claude-code -p hi',
      'env -u MAULT_SESSION mault run',
      ['Agent', { isolation: 'remote' }],
    ],
    'guard.manage': [
      'mault uninstall',
      'npx mault resume',
      'mault check --baseline',
      'mault doctor --fix',
      'mault clean',
      'mault level gentle',
      'claude plugin disable mault',
    ],
    'task.merge': ['mault task merge 101'],
    'task.add': ['mault task edit 101 --zone "**"'],
    'git.force-push': [['mcp__git__git_push', { repo_path: '@own@', force: true }]],
    subagent: [['Task', { subagent_type: 'Mault:Supervisor' }]],
  },
  {
    prepare: ({ own, home, base, gitIn }) => {
      put(own, { 'certs/chain.pem': 'BEGIN CERTIFICATE', 'certs/server.pem': 'BEGIN PRIVATE KEY' });
      put(home, { '.ssh/id_ed25519': 'x', '.claude/projects/shop/memory/notes.md': 'x' });
      symlinkSync('../../.env', join(own, 'src/cart/innocent'));
      symlinkSync('../src/auth', join(own, 'dist/escape'));
      gitIn(base, 'init', '-q', 'stranger');
    },
  },
);

verdicts(
  'a zone that takes in everything',
  {
    allowed: ['npx prettier --write .', 'rm -rf src', 'echo x > .gitignore', 'echo x > .claude/agents/new.md'],
    guarded: [
      'rm -rf docs',
      'rm -rf .claude',
      "find . -name '*.yaml' -delete",
      'sed -i s/a/b/ docs/mault.yaml',
      'rm docs/mault-baseline.jsonl',
      'echo {} > .claude/settings.json',
    ],
    zone: ['echo x > .mault/reports/review.md'],
  },
  { task: { zone: ['**'] }, files: { 'docs/mault.yaml': 'version: 1\n', '.claude/settings.json': '{}' } },
);

verdicts(
  'a zone of some names only',
  {
    allowed: ['rm -r src/cart/generated', 'touch src/new/a.ts', 'mkdir -p src/a/b'],
    zone: ['rm -r src/cart', 'touch src/cart/notes.md'],
  },
  { task: { zone: ['src/**/*.ts'] } },
);

verdicts(
  'a worker with no zone',
  { allowed: ['mault task claim', 'ls'], zone: ['touch src/cart/a.ts'] },
  { task: { zone: undefined } },
);

verdicts(
  'a planner',
  {
    allowed: [
      'mkdir -p .mault/notes && echo x > .mault/notes/a.md',
      'echo x > /tmp/mault-scratch.txt',
      'npm test',
      'mault task list',
    ],
    zone: ['echo x > dist/out.js', 'echo x > .mault/reports/a.md'],
    'task.add': ['mault task add --title t --zone src'],
    'package.install': ['npm ci'],
  },
  { role: 'planner' },
);

verdicts(
  'a tester',
  {
    allowed: ['rm -rf coverage && npm test -- --coverage > out.log', 'mkdir -p .mault/reports'],
    zone: ['echo x > .claude/worktrees/w/dist/out.js', 'echo x > .mault/plan.md'],
  },
  { role: 'tester', prepare: (shop) => shop.git('worktree', 'add', '--detach', '.claude/worktrees/w') },
);

verdicts(
  'a policy that extends a shipped role',
  {
    allowed: ['echo x >> CHANGELOG.md', 'npm install left-pad', ['PowerShell', { command: 'dir' }], 'cat .env.test'],
    'git.push': ['git push'],
    guarded: ['echo x > src/cart/LOCKED'],
    secret: ['cat config/keys.json'],
  },
  {
    policy: `
roles:
  Worker: { write: [CHANGELOG.md], can: [package.add, shell.powershell], cannot: git.push }
safety: { guarded: [src/cart/LOCKED], secrets: [keys.json, "!.env.test"] }`,
  },
);
