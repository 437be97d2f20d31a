import type { Action } from '../../../policy/actions';
import { nameOf, parentOf } from '../../../support/paths';
import type { ActionEffect } from '../../effect';
import type { Options } from '../../options';
import { type Call, isKnown, shown } from '../program';

export type Subcommand = (git: Git, args: readonly string[]) => void;

export type Details = Pick<
  ActionEffect,
  'checkout' | 'branch' | 'makes' | 'source' | 'safer' | 'takesBack' | 'stash' | 'into' | 'losesNothing'
>;

export const BACK = { takesBack: true };

/** Variables by which the usual hook managers are told to stand aside, and the values that do it. */
const HOOK_SWITCHES: Record<string, RegExp> = {
  HUSKY: /^0$/,
  HUSKY_SKIP_HOOKS: /^(1|true)$/,
  LEFTHOOK: /^(0|false)$/,
  LEFTHOOK_EXCLUDE: /./,
  SKIP: /./,
  SKIP_SIMPLE_GIT_HOOKS: /^1$/,
  OVERCOMMIT_DISABLE: /^1$/,
};

/** Subcommands that change only the files, index and HEAD of the worktree that they run in, unless they name a branch. */
const OWN_TO_A_WORKTREE =
  /^(?:add|stage|rm|mv|apply|checkout|switch|restore|reset|clean|read-tree|bisect|commit|cherry-pick|revert|merge|rebase)$/;

/** In the memo, for a worktree that the command line itself has added. */
export function worktreeKey(root: string | undefined): string {
  return `git.worktree ${root}`;
}

/** One run of git with its global options applied: where it acts, on which branch, and with what settings. */
export class Git {
  readonly call: Call;
  /** The checkout whose index and branches it changes; undefined when that cannot be known. */
  readonly checkout: string | undefined;
  private readonly settings = new Map<string, string>();

  constructor(
    started: Call,
    readonly globals: Options,
  ) {
    const moved = globals.values('C').reduce((call, folder) => call.in(folder || '.'), started);
    const gitDir = globals.value('git-dir') ?? moved.env('GIT_DIR');
    const workTree = globals.value('work-tree') ?? moved.env('GIT_WORK_TREE');
    this.call = workTree === undefined ? moved : moved.in(workTree);
    this.checkout = gitDir === undefined ? checkoutAround(this.call) : checkoutOfGitDir(moved, gitDir);
    for (const [key, value] of settingsOf(moved, globals)) this.settings.set(key.toLowerCase(), value);
  }

  /** Follows a switch made earlier in the same command line. */
  get branch(): string | undefined {
    if (this.checkout === undefined) return undefined;
    return (this.call.memo.get(this.branchKey) ?? this.call.world.git.branchOf(this.checkout)) || undefined;
  }

  switchTo(branch: string | undefined): void {
    this.call.memo.set(`${this.branchKey} before`, this.branch ?? '');
    this.call.memo.set(this.branchKey, branch ?? '');
  }

  /** What `-` stands for: a branch, empty for a detached HEAD, undefined when there was no earlier checkout. */
  get previous(): string | undefined {
    const name = this.call.memo.get(`${this.branchKey} before`) ?? this.ask('rev-parse', '--abbrev-ref', '@{-1}');
    return name === 'HEAD' ? '' : name;
  }

  private get branchKey(): string {
    return `git.branch ${this.checkout}`;
  }

  named(ref: string): Details {
    const name = shown(ref).replace(/^(refs\/)?heads\//, '');
    return { branch: { name, current: name === this.branch } };
  }

  /** Names no branch while HEAD is detached. */
  current(): Details {
    return this.branch === undefined ? {} : this.named(this.branch);
  }

  act(action: Action, what: string, details: Details = {}): void {
    const reachesOut = details.branch !== undefined || !OWN_TO_A_WORKTREE.test(this.globals.operands[0] ?? '');
    const shared = (reachesOut && this.isLinked) || undefined;
    this.call.emit({ kind: 'action', action, what: shown(what), checkout: this.checkout, shared, ...details });
  }

  private get isLinked(): boolean {
    const pointer = this.call.world.disk.text(`${this.checkout}/.git`) ?? '';
    return this.call.memo.has(worktreeKey(this.checkout)) || /[\\/]worktrees[\\/][^\\/]+$/.test(pointer.trim());
  }

  ask(...args: string[]): string | undefined {
    return this.checkout === undefined || !args.every(isKnown)
      ? undefined
      : this.call.world.git.ask(this.checkout, args);
  }

  has(ref: string): boolean {
    return this.ask('rev-parse', '--quiet', '--verify', '--end-of-options', ref) !== undefined;
  }

  /** From the command line, else from git's files. */
  setting(key: string): string | undefined {
    return this.settings.get(key.toLowerCase()) ?? this.ask('config', '--get', key);
  }

  /** Like `setting`, for those that few people set: git is asked only if `pattern` matches one of its files. */
  rareSetting(key: string, pattern: string): string | undefined {
    const isPossible = this.checkout !== undefined && this.call.world.git.mayConfigure(this.checkout, pattern);
    return isPossible ? this.setting(key) : this.settings.get(key.toLowerCase());
  }

  /** For a subcommand that runs git hooks. */
  noteSkippedHooks(options: Options): void {
    const assigned = Object.entries(this.call.assigned());
    const variable = assigned.find(
      ([name, value]) => Object.hasOwn(HOOK_SWITCHES, name) && HOOK_SWITCHES[name]?.test(value),
    );
    const setting = this.settings.has('core.hookspath') ? 'core.hooksPath' : undefined;
    const means = options.has('no-verify') ? '--no-verify' : (setting ?? variable?.[0]);
    if (means) this.act('git.skip-hooks', `skip git hooks with ${means}`);
  }

  /** The editors, pagers and the like that the command line names for git to run. */
  get programs(): string[] {
    const named = [
      ...[...this.settings].filter(([key]) =>
        /\.(pager|editor|sshcommand|fsmonitor|external|textconv|command)$/.test(key),
      ),
      ...Object.entries(this.call.assigned()).filter(([name]) => /^GIT_(\w*EDITOR|PAGER|EXTERNAL_DIFF)$/.test(name)),
    ];
    return named.map(([, program]) => program).filter((program) => !/^(cat|less|true|false|:|)$/.test(program));
  }

  /** Whether the command line itself gives a setting whose key fits. */
  sets(key: RegExp): boolean {
    return [...this.settings.keys()].some((name) => key.test(name));
  }
}

/** A folder that is no repository yet stands for the one that an earlier `git init` or `git clone` puts there. */
function checkoutAround({ cwd, world, memo }: Call): string | undefined {
  for (let folder = cwd; folder && folder !== parentOf(folder); folder = parentOf(folder)) {
    if (memo.has(worktreeKey(folder))) return folder;
  }
  return cwd && (world.git.checkoutOf(cwd) ?? cwd);
}

function checkoutOfGitDir(call: Call, typed: string): string | undefined {
  const gitDir = call.resolve(typed);
  if (gitDir === undefined) return undefined;
  const marker = call.world.disk.text(`${gitDir}/gitdir`)?.trim() ?? gitDir;
  return nameOf(marker) === '.git' ? parentOf(marker) : gitDir;
}

function* settingsOf(call: Call, globals: Options): Generator<[string, string]> {
  const assigned = call.assigned();
  for (const [name, key] of Object.entries(assigned)) {
    if (name.startsWith('GIT_CONFIG_KEY_')) yield [key, assigned[name.replace('KEY', 'VALUE')] ?? ''];
  }
  for (const [, key = '', value = ''] of assigned.GIT_CONFIG_PARAMETERS?.matchAll(/'([^'=]+)'?='?([^']*)'/g) ?? []) {
    yield [key, value];
  }
  for (const { name, value = '' } of globals.given) {
    const [key = '', ...rest] = value.split('=');
    if (name === 'c') yield [key, rest.join('=')];
    if (name === 'config-env') yield [key, call.env(rest.join('=')) ?? ''];
  }
}
