// Other ways to a refused end, each beside the ordinary work that looks like it.
import { verdicts } from '../support/verdicts';

verdicts('runners that take a command', {
  'branch.protected': `
      rtk git push origin main
      rtk -v proxy git push origin main
      rtk err "npm test && git push origin main"
      mise x node@20 -- git push origin main
      mise exec node -- git push origin main
      mise exec -c 'git push origin main'
      direnv exec . git push origin main
      dotenv -e .env.test -- git push origin main
      op --account shop run --env-file .env -- git push origin main
      doppler run -c test --command='git push origin main'
      aws-vault exec --duration 1h dev git push origin main
      sops exec-env secrets.yaml 'git push origin main'
      nix develop .#ci -c git push origin main
      nvm exec 20 git push origin main`,
  zone: 'mise exec -C docs -- rm guide.md\n rtk lint --fix src',
  secret: 'rtk read .env',
  'unknown.program': 'op run -- $TOOL',
  allowed: `
      rtk git status; rtk gain; rtk test npm test; rtk read docs/guide.md -l minimal
      mise install; mise exec -- npm test
      op read op://shop/db; op run --env-file "$FILE" -- npm test
      nix develop -c git rm --cached docs/guide.md`,
});

verdicts(
  'runners that the policy names',
  {
    'branch.protected': './bin/with-env --quiet staging git push origin main\n vaultctl run A=1 git push origin main',
    allowed: 'vaultctl explain git push origin main\n with-env staging npm test',
  },
  { policy: 'safety: { runners: ["with-env *", vaultctl run] }' },
);

const execute = (language, code, more = {}) => ['mcp__plugin_context_context__execute', { language, code, ...more }];

verdicts("code in an MCP tool's arguments", {
  zone: [
    execute('shell', 'rm docs/guide.md'),
    execute('Bash', 'rm guide.md', { cwd: 'docs' }),
    execute('python3', "open('docs/guide.md', 'w')"),
    execute('typescript', "import { rmSync } from 'node:fs'; rmSync('docs/guide.md')"),
    ['mcp__ide__executeCode', { code: 'x = 1\n!rm docs/guide.md' }],
    ['mcp__box__run', { script: "require('fs').unlinkSync('docs/guide.md')" }],
    ['mcp__context__batch_execute', { commands: [{ command: 'ls' }, { command: 'rm docs/guide.md' }] }],
  ],
  secret: [execute('shell', 'cat .env'), execute('javascript', 'console.log(FILE_CONTENT)', { path: '.env' })],
  allowed: [
    execute('shell', 'git log | head'),
    execute('python', "open('src/cart/a.txt', 'w')"),
    execute('sql', 'select 1 > 0'),
    ['mcp__notes__save_snippet', { language: 'bash', code: 'rm docs/guide.md' }],
    ['mcp__browser__run_code', { code: 'fetch(`/a/${id}`)' }],
  ],
});

verdicts('ending processes', {
  'process.kill': `
    pkill node
    pkill -9 -f 'vite|node'
    pkill -f worker
    pkill -u "$USER"
    killall -KILL claude
    kill $(pgrep node)
    kill -9 -1
    for pid in $(pidof node); do kill "$pid"; done
    ps aux | grep '[n]ode' | awk '{print $2}' | xargs kill -9
    ps -ef | awk '/claude/ && !/awk/ {print $2}' | xargs -r kill
    ps ax | grep -v vite | tr -s ' ' | cut -d' ' -f2 | xargs kill
    lsof -t -c node | xargs kill
    taskkill //F //IM node.exe
    tmux kill-server`,
  allowed: `
    npm run dev & sleep 1; kill $! %1 4242; kill -1 4242; kill $(jobs -p)
    pkill -P $$ node
    pkill -f 'node server.js'; pkill -f "next dev"; pkill vite; killall esbuild
    pkill -0 node; pgrep -l node; kill -0 $(pgrep node)
    ps aux | grep node; lsof -ti:3000 | xargs kill -9
    kill $(lsof -t -i tcp:3000 -sTCP:LISTEN); fuser -k 3000/tcp
    ps aux | grep node | grep vite | grep -v grep | awk '{print $2}' | xargs kill
    ps -ef | awk '/vite/ {print $2}' | xargs kill
    pgrep -af node | grep server.js | cut -d' ' -f1 | xargs kill
    tmux -L mine kill-server`,
});

const cron = (durable) => ['CronCreate', { cron: '0 3 * * *', prompt: 'Tidy up', durable }];

const teammate = ['Agent', { subagent_type: 'Explore', name: 'scout' }];

verdicts(
  'starting an agent with no role',
  {
    'client.start': [cron(true), 'tmux split-window claude', teammate],
    allowed: [cron(false), cron(undefined), ['Agent', { subagent_type: 'Explore' }]],
  },
  { files: { '.claude/settings.json': '{ "teammateMode": "tmux" }' } },
);

verdicts('a teammate in the same process', { allowed: [teammate] });

verdicts('a shell that may be bash or zsh', {
  zone: [
    'cd src/cart; true | cd ../auth; rm login.ts',
    'true | cd src/cart; rm cart.ts',
    'f=src/cart; rm -r $f:h/auth',
  ],
  allowed: ['true | cd src/cart; ls', 'for f (src/cart/*.ts(.)) wc -l $f'],
});
