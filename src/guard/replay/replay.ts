// The rules' verdict on the calls of past conversations, as if each were made in this checkout as it is now.

import type { Effect } from '../../effects/effect';
import { describeCall } from '../../effects/tools/call';
import { effectsOfCall } from '../../effects/tools/effects';
import type { World } from '../../effects/world';
import { findCheckout } from '../../git/layout';
import { type PastCall, pastCalls, pastToolCall } from '../../hosts/transcripts';
import { judge } from '../../rules/engine';
import type { Refusal } from '../../rules/refusal';
import { type Disk, real, realDisk, realPath } from '../../support/disk';
import { isTooLarge } from '../../support/limits';
import { remembered } from '../../support/memo';
import { isProblem } from '../../support/problem';
import { shellQuote } from '../../support/text';
import type { Assignment } from '../actor';
import { contextsOf } from '../contexts';
import { worldFor } from '../world';
import { moved, mover } from './moved';

export interface Verdict {
  file: string;
  line: number;
  tool: string;
  /** The command or path as it was typed. It may hold secrets. */
  call?: string;
  effects: Effect[];
  refusal?: Refusal;
}

/** Git is asked which paths it ignores once for this many calls. */
const BATCH = 1000;
/** Stands in commands for a checkout whose path would need quotes. */
const PLAIN_ROOT = '/mault-checkout';
const MOST_REMEMBERED = 200_000;

export class Replay {
  unreadableLines = 0;
  /** Calls that an earlier file has held too. */
  repeats = 0;
  private readonly world: World;
  private readonly seen = new Map<string, string>();
  private readonly movers = new Map<string, (text: string) => string>();
  private branch: string | undefined;

  /** With `followsBranch`, each call is taken to be made on the branch that its conversation was on. */
  constructor(
    private readonly assignment: Assignment,
    followsBranch: boolean,
  ) {
    const { root } = assignment.checkout;
    const world = worldFor(assignment);
    const branchOf = (checkout: string) => {
      if (!followsBranch || checkout !== root || this.branch === undefined) return world.git.branchOf(checkout);
      return this.branch === 'HEAD' ? undefined : this.branch;
    };
    this.world = { ...world, cwd: root, disk: stillDisk(root), git: { ...world.git, branchOf } };
  }

  async *verdicts(files: readonly string[]): AsyncGenerator<Verdict[]> {
    let batch: Verdict[] = [];
    for (const file of files) {
      for await (const past of pastCalls(file)) {
        const first = past?.key && this.seen.get(past.key);
        const verdict = past && (!first || first === file) && this.effectsOf(file, past);
        if (verdict) batch.push(verdict);
        else if (first && first !== file) this.repeats++;
        else this.unreadableLines++;
        if (past?.key && !first) this.seen.set(past.key, file);
        if (batch.length < BATCH) continue;
        yield this.judged(batch);
        batch = [];
      }
    }
    if (batch.length > 0) yield this.judged(batch);
  }

  /** Undefined for a call that lacks what its tool needs, which the client would have turned down itself. */
  private effectsOf(file: string, { line, tool, input, project, cwd, branch }: PastCall): Verdict | undefined {
    const move = this.moverFor(project ?? this.world.cwd);
    const verdict: Verdict = { file, line, tool, effects: [] };
    this.branch = branch;
    try {
      verdict.call = describeCall(pastToolCall(tool, input));
    } catch (error) {
      if (isProblem(error)) return undefined;
      throw error;
    }
    try {
      const world = { ...this.world, cwd: realPath(this.world, this.world.cwd, move(cwd ?? '.')) };
      verdict.effects = effectsOfCall(pastToolCall(tool, moved(input, move)), world);
    } catch (error) {
      if (!isProblem(error)) throw error;
      verdict.refusal = { rule: isTooLarge(error) ? 'limit' : 'error', fact: error.message, instead: error.cure };
    }
    return verdict;
  }

  private moverFor(project: string): (text: string) => string {
    const known = this.movers.get(project);
    if (known) return known;
    const { root, commonDir } = this.assignment.checkout;
    // One that was opened in a subfolder of this repository belongs in that subfolder.
    const there = realDisk.kind(project) ? findCheckout(project) : undefined;
    const from = there?.commonDir === commonDir && real(project) === project ? there.root : project;
    const move = mover(from, { root: shellQuote(root) === root ? root : PLAIN_ROOT, home: this.world.home });
    this.movers.set(project, move);
    return move;
  }

  private judged(batch: Verdict[]): Verdict[] {
    const contexts = contextsOf(
      this.assignment,
      this.world,
      batch.flatMap(({ effects }) => effects),
    );
    this.branch = undefined;
    for (const verdict of batch) verdict.refusal ??= judge(verdict.effects, contexts);
    return batch;
  }
}

/** Nothing is executed, so the disk need be asked each thing only once. */
function stillDisk(root: string): Disk {
  const askedOnce = <Value>(ask: (path: string) => Value) => {
    const known = new Map<string, Value>();
    return (path: string) => {
      if (known.size > MOST_REMEMBERED) known.clear();
      return remembered(known, path, () => ask(path));
    };
  };
  return {
    kind: askedOnce((path) => (path === PLAIN_ROOT ? 'link' : realDisk.kind(path))),
    linkTarget: (path) => (path === PLAIN_ROOT ? root : realDisk.linkTarget(path)),
    list: askedOnce(realDisk.list),
    text: realDisk.text,
  };
}
