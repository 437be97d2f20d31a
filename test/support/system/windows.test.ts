import { renameSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readText, writeAtomically } from '../../../src/support/files';
import { withMutex } from '../../../src/support/mutex';
import { system } from '../../../src/support/system/system';
import { scratchFolder } from '../scratch';
import { pretend, programs } from './fake';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

describe('a rename', () => {
  const failOnce = (code) =>
    vi.mocked(renameSync).mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });

  test.each(['EPERM', 'EACCES', 'EBUSY'])('is tried again after %s', (code) => {
    const file = join(scratchFolder(), 'record.json');
    pretend('win32');
    for (let times = 0; times < 3; times++) failOnce(code);
    writeAtomically(file, 'new');
    expect(readText(file)).toBe('new');
    failOnce(code);
    expect(withMutex(`${file}.lock`, () => 'taken')).toBe('taken');
  });

  test.each([
    ['win32', 'ENOSPC'],
    ['linux', 'EPERM'],
  ])('fails at once on %s with %s', (platform, code) => {
    const file = join(scratchFolder(), 'record.json');
    pretend(platform);
    failOnce(code);
    expect(() => writeAtomically(file, 'new')).toThrow(code);
  });
});

describe('the client', () => {
  const find = (files, ...folders) => {
    const root = programs(files);
    pretend('win32', { PATH: folders.map((folder) => join(root, folder)).join(delimiter) });
    return system()
      .findProgram('claude')
      ?.map((word) => (word === process.execPath ? 'node' : word.slice(root.length + 1)));
  };

  test.each([
    ['npm, to a program', '@ECHO off\r\nSETLOCAL\r\nCALL :find_dp0\r\n"%dp0%\\lib\\claude.exe"   %*\r\n', 'exe'],
    [
      'npm, to a script',
      'IF EXIST "%dp0%\\node.exe" (\r\n SET "_prog=%dp0%\\node.exe"\r\n)\r\ntitle %COMSPEC% & "%_prog%"  "%dp0%\\lib\\cli.js" %*\r\n',
      'js',
    ],
    ['pnpm', '@IF EXIST "%~dp0\\node.exe" (\r\n  "%~dp0\\node.exe"  "%~dp0\\..\\npm\\lib\\cli.js" %*\r\n)', 'js'],
    ['Yarn, through another', '@"%~dp0\\lib\\inner.cmd"   %*\r\n', 'exe'],
  ])('is found behind the batch file of %s', (_, shim, kind) => {
    const lib = { 'npm/lib/claude.exe': '', 'npm/lib/cli.js': '', 'npm/lib/inner.cmd': '"%~dp0claude.exe" %*' };
    expect(find({ ...lib, 'npm/claude': '#!/bin/sh', 'npm/claude.cmd': shim }, 'npm')).toEqual(
      kind === 'js' ? ['node', 'npm/lib/cli.js'] : ['npm/lib/claude.exe'],
    );
  });

  test('is the first on the PATH, and never the script for sh', () => {
    const files = { 'a/claude': '', 'b/claude.exe': '', 'b/claude.cmd': '', 'c/claude.exe': '' };
    expect(find(files, 'a', 'b', 'c')).toEqual(['b/claude.exe']);
    expect(find(files, 'a')).toBeUndefined();
  });

  test.each(['call other %1', '"%~dp0\\gone.exe" %*', '"%~dp0\\claude.cmd" %*'])('is not guessed from %s', (shim) => {
    expect(() => find({ 'a/claude.cmd': shim }, 'a')).toThrow('does not lead to a program');
  });
});

test.each([
  ['beside cmd/git.exe', 'Git/cmd', 'Git/bin/bash.exe'],
  ['above mingw64/bin/git.exe', 'Git/mingw64/bin', 'Git/bin/bash.exe'],
  ["nowhere, with MinGit and WSL's bash", 'a/MinGit/cmd', undefined],
])('Git Bash is found %s', (_, folder, bash) => {
  const root = programs({ [`${folder}/git.exe`]: '', 'Git/bin/bash.exe': '', 'System32/bash.exe': '' });
  const PATH = [join(root, 'System32'), join(root, folder)].join(delimiter);
  pretend('win32', { PATH, ProgramFiles: undefined, CLAUDE_CODE_GIT_BASH_PATH: undefined });
  expect(system().posixShell()).toBe(bash && join(root, bash));
});
