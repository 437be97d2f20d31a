// Whether two zones share a path, existing or not. A search walks their globs together, a character at a time, for a
// path that both zones take and neither subtracts.
import { remembered } from '../support/memo';
import { Automaton, isExact } from './glob-automaton';
import { fixedPart } from './zone';

/** Stands for every character that no glob spells out. */
const OTHER = '\0';
/** Past this the answer is yes, which only makes a task wait. */
const MAX_STATES = 20_000;

// A queue compares the same few zones with all the others, again and again.
const automata = new Map<string, Automaton | undefined>();
const answers = new Map<string, boolean>();

export function zonesOverlap(a: readonly string[], b: readonly string[], ignoreCase = false): boolean {
  const fold = (glob: string) => (ignoreCase ? glob.toLowerCase() : glob).normalize('NFC');
  const added = (zone: readonly string[]) => zone.filter((glob) => !glob.startsWith('!')).map(fold);
  const subtracted = [...a, ...b].filter((glob) => glob.startsWith('!')).map((glob) => fold(glob.slice(1)));
  const others = added(b);
  return added(a).some((one) =>
    others.some((other) => {
      if (!mayMeet(one, other)) return false;
      const cuts = subtracted.filter((cut) => mayMeet(cut, one) && mayMeet(cut, other) && isExact(cut));
      return remembered(answers, JSON.stringify([one, other, ...cuts]), () => sharePath(one, other, cuts));
    }),
  );
}

/** Most globs are told apart by the folders that they start with, or by how their last name ends. */
function mayMeet(a: string, b: string): boolean {
  const [one, other] = [fixedPart(a), fixedPart(b)];
  if (one && other && !`${one}/`.startsWith(`${other}/`) && !`${other}/`.startsWith(`${one}/`)) return false;
  const [end, otherEnd] = [endingOf(a), endingOf(b)];
  return end.endsWith(otherEnd) || otherEnd.endsWith(end);
}

/** What follows the last wildcard, when that is in the last name and so the glob means no folder. */
function endingOf(glob: string): string {
  return glob.includes('{') ? '' : (/[*?]([^*?/]*)$/.exec(glob)?.[1] ?? '');
}

function sharePath(one: string, other: string, cuts: string[]): boolean {
  const [a, b, cut] = [[one], [other], cuts].map((globs) =>
    remembered(automata, JSON.stringify(globs), () => Automaton.of(globs)),
  );
  if (!a || !b || !cut) return true;
  const seen = new Set<string>();
  // `name` is the last name so far while it could still be empty, `.` or `..`, which no path holds.
  const start = { inA: a.start, inB: b.start, inCut: cut.start, name: '' };
  // Depth first, and what the globs spell out before anything else: that leads straight to most shared paths.
  const charsAt = ({ inA, inB, inCut }: typeof start) => [...inCut.spelt, '.', OTHER, '/', ...inB.spelt, ...inA.spelt];
  const trail = [{ from: start, chars: charsAt(start) }];
  for (let step = trail.at(-1); step; step = trail.at(-1)) {
    const { from } = step;
    const char = step.chars.pop();
    if (char === undefined) trail.pop();
    if (char === undefined || (char === '/' && from.name !== OTHER)) continue;
    const [inA, inB] = [a.after(from.inA, char), b.after(from.inB, char)];
    if (inA.places.length === 0 || inB.places.length === 0) continue;
    const next = { inA, inB, inCut: cut.after(from.inCut, char), name: nameAfter(from.name, char) };
    if (char === '/' && inA.matches && inB.matches && !next.inCut.matches) return true;
    const key = `${inA.id} ${inB.id} ${next.inCut.id} ${next.name}`;
    if (!seen.has(key)) trail.push({ from: next, chars: charsAt(next) });
    if (seen.add(key).size > MAX_STATES) return true;
  }
  return false;
}

function nameAfter(name: string, char: string): string {
  if (char === '/') return '';
  return char === '.' && (name === '' || name === '.') ? name + char : OTHER;
}
