import { expect, test } from 'vitest';
import { powershellDoing } from '../../src/effects/tools/powershell';
import { checkShell } from '../../src/setup/doctor/tools';
import { put } from '../support/scratch';
import { advisedCommands, makeShop } from '../support/shop';
import { pretend, programs } from '../support/system/fake';
import { verdicts } from '../support/verdicts';

const inPowerShell = (...commands) => commands.map((command) => ['PowerShell', { command }]);

verdicts('a worker in PowerShell', {
  allowed: inPowerShell(
    'mault receipt --status blocked --summary "needs Git Bash; nothing else runs (yet)"',
    "mault receipt --summary 'It''s 100% done: a | b, $5 & more'",
    '& mault.cmd task claim --json 2>&1',
    'mault receipt --summary="Done" && mault task submit;',
    'Mault status\n',
  ),
  'task.merge': inPowerShell('mault task merge 1', 'mault status; mault task "merge" 1'),
  'guard.manage': inPowerShell('mault uninstall'),
  zone: inPowerShell('mault audit --out docs/audit.md'),
  'shell.powershell': inPowerShell(
    '',
    'maultx status',
    './mault status',
    'mault status; Remove-Item docs',
    'mault status\nRemove-Item docs',
    'mault status | Out-File docs/a.md',
    'mault status > docs/a.md',
    'mault status & del docs',
    'mault task $verb 1',
    'mault task @words',
    'mault task merge,1',
    'mault task (Get-Content verb) 1',
    'mault receipt --summary "$(Remove-Item docs)"',
    'mault receipt --summary "a`"; b"',
    'mault receipt --summary "a”; Remove-Item docs; “"',
    'mault receipt --summary "a&del"',
    "mault receipt --summary 'a \"& del docs'",
    'mault receipt --summary "%NAME%"',
    'mault receipt --summary "" --status blocked',
    'mault receipt --summary "a b\\" --status blocked',
    'mault receipt --summary "open',
    'mault --% status',
  ),
});

test('the words reach the judge as they reach mault', () => {
  expect(powershellDoing(`mault task add --title 'It''s $5' --zone src\\cart\\** --body="a b"`)).toMatchObject({
    command: `mault task add --title 'It'\\''s $5' --zone 'src\\cart\\**' '--body=a b'`,
  });
});

test('with no Bash, the advised blocked receipt passes, even when the guard cannot judge', async () => {
  const shop = makeShop();
  const session = shop.session();
  const [command] = advisedCommands((await session.ask('PowerShell', { command: 'npm test' })).stderr);
  expect(command).toContain('--status blocked');
  expect((await session.ask('PowerShell', { command })).code).toBe(0);
  put(shop.main, { '.mault/policy.yaml': 'version: [' });
  expect((await session.ask('PowerShell', { command })).code).toBe(0);
});

test('doctor asks for Git Bash on Windows', () => {
  const folder = programs({ 'Git/bin/bash.exe': '' });
  pretend('win32', { PATH: '', ProgramFiles: undefined, CLAUDE_CODE_GIT_BASH_PATH: undefined });
  expect(checkShell()).toMatchObject([{ status: 'failed', cure: expect.stringContaining('Git for Windows') }]);
  pretend('win32', { ProgramFiles: folder });
  expect(checkShell()).toMatchObject([{ status: 'ok' }]);
});
