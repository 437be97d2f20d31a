import { nameOf, portable } from '../../support/paths';
import type { RunEffect } from '../effect';
import { programNamed } from '../programs/registry';
import { noteTyping } from '../programs/typing';
import { runBehind } from '../programs/wrappers/runners';
import { type Launcher, type Outcome, ShellCall } from './call';
import type { State } from './state';
import { outputOf, subshell } from './subshell';
import { isKnown, shown, unknown } from './unknown';
import type { Walker } from './walker';

const LAUNCHER: Launcher = {
  program: (walker, state, argv) => launch(walker, state, argv).printed ?? '',
  shell: (walker, state, text) => outputOf(subshell(walker, state, (start) => walker.script(text, [start]))),
};

/** Where installed programs live. Elsewhere, a file with a well-known name may be anything. */
const PROGRAM_FOLDER = /(?:^|\/)(?:s?bin|\.bin|Scripts|cmd|shims|libexec(?:\/[^/]+)?)\/[^/]+$/;

export function runEffect(argv: readonly string[]): RunEffect {
  return argv.every(isKnown) ? { kind: 'run', argv: [...argv] } : { kind: 'run', argv: argv.map(shown), partial: true };
}

/** Starts a program, by whatever path or spelling it is named. */
export function launch(walker: Walker, state: State, [word = '', ...args]: readonly string[]): Outcome {
  walker.step(0.5 + args.length / 100);
  // In zsh, =rm is the path of rm.
  const path = portable(word.replace(/^=(?=\w)/, ''), walker.world.style);
  const spelled = nameOf(path).replace(/\.(?:exe|cmd|bat)$/i, '');
  const name = walker.world.style.ignoreCase ? spelled.toLowerCase() : spelled;
  const run = runEffect([name, ...args]);
  walker.effects.push(run);
  const call = new ShellCall({ name, typed: path, args }, walker, state, LAUNCHER);
  if (!isKnown(name)) walker.unknowable('program', word);
  else if (!path.includes('/') || !runsOwnFile(call, path)) {
    const program = programNamed(name);
    const isInstalled = !path.includes('/') || PROGRAM_FOLDER.test(path);
    if (args.length !== 1 || !call.asksForHelp) program?.(call);
    runBehind(call);
    if (walker.world.takesTyping) noteTyping(call, call.outcome.runsInput);
    if (!program || !isInstalled) call.opaque();
    if (isInstalled && call.asksForHelp && !call.outcome.wraps) run.help = true;
  }
  if (call.outcome.wraps) run.wrapper = true;
  if (call.outcome.printed === undefined) walker.secrets.show(state.stdin?.text);
  return { ...call.outcome, printed: call.outcome.printed ?? `${unknown(`$(${name})`)}\n` };
}

/** A script that this command has written, or a program that it has linked under another name. */
function runsOwnFile(call: ShellCall, path: string): boolean {
  const text = call.script(path);
  if (text !== undefined) {
    const interpreter = /^#!(.+)/.exec(text)?.[1]?.trim().split(/\s+/) ?? ['sh'];
    call.run([...interpreter, path, ...call.args]);
    return true;
  }
  const target = call.kind(path, true) === 'link' ? call.resolve(path) : undefined;
  if (target === undefined || programNamed(call.name) || !programNamed(nameOf(target))) return false;
  call.run([target, ...call.args]);
  return true;
}
