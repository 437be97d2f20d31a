import { chosenShell } from '../../hosts/table';
import { isTooLarge, LIMITS, tooLarge } from '../../support/limits';
import { portable } from '../../support/paths';
import { isProblem } from '../../support/problem';
import type { Effect } from '../effect';
import type { World } from '../world';
import { startingState } from './state';
import { subshell } from './subshell';
import { isKnown, withoutGaps } from './unknown';
import { visit } from './visit';
import { type Reading, Walker } from './walker';

/** All that a shell command may do, in the order that it would. Throws a Problem when it is past a limit. */
export function effectsOfCommand(command: string, world: World): Effect[] {
  if (command.length > LIMITS.commandLength) throw tooLarge('The length of this command', LIMITS.commandLength);
  // Unless it says otherwise, a client runs the person's own shell if that is one of the two.
  const named = world.shell ?? (chosenShell('shell', world.env) || world.env.SHELL || '');
  const shell = /(bash|zsh)(?:\.exe)?$/.exec(named)?.[1];
  const first = walk(command, world, { shell: shell as Reading['shell'] });
  const readings = first.differsInZsh ? [first, walk(command, world, { shell: 'zsh' })] : [first];
  return readings
    .map((rough) => (rough.changesWhatIsFound ? lookClosely(command, world, rough) : rough.effects))
    .reduce(union);
}

type Walked = Pick<Walker, 'effects' | 'reading' | 'changesWhatIsFound' | 'differsInZsh'>;

function walk(command: string, world: World, reading: Reading): Walked {
  const walker = new Walker(world, visit, reading);
  try {
    const start = startingState(portable(world.cwd, world.style));
    subshell(walker, start, (state) => walker.script(withoutGaps(command), [state]));
  } catch (error) {
    // The parser, or the walk of its tree, has run out of stack, or a string has outgrown what Node allows.
    throw error instanceof RangeError ? tooLarge('The nesting of this command', LIMITS.nesting) : error;
  }
  return { ...walker, effects: walker.effects.map((effect) => withPrintedText(effect, walker)) };
}

/** Going through the disk is slow, so searches do it only on a second walk, once their results are seen to matter. */
function lookClosely(command: string, world: World, { effects: rough, reading }: Walked): Effect[] {
  try {
    const { effects } = walk(command, world, { ...reading, looksClosely: true });
    // A search may find more by the time that it runs, so what is done for each result is judged even with none.
    const started = new Set(effects.map((effect) => effect.kind === 'run' && effect.argv[0]));
    const isLost = (effect: Effect) => (effect.kind === 'run' ? !started.has(effect.argv[0]) : !('path' in effect));
    return union(effects, rough.filter(isLost));
  } catch (error) {
    if (isProblem(error) && isTooLarge(error)) return rough;
    throw error;
  }
}

function union(first: Effect[], second: Effect[]): Effect[] {
  const known = new Set(first.map((effect) => JSON.stringify(effect)));
  return [...first, ...second.filter((effect) => !known.has(JSON.stringify(effect)))];
}

function withPrintedText(effect: Effect, { disk }: Walker): Effect {
  if (effect.kind !== 'write' || !effect.redirect) return effect;
  const text = disk.written(effect.path);
  return text !== undefined && isKnown(text) ? { ...effect, printed: () => text } : effect;
}
