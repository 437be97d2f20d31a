import type { Checkout } from '../../git/layout';
import { mergeUnderWay } from '../../state/merge-steps';
import { nameOf } from '../../support/paths';
import type { RunEvent, RunState } from '../run/events';
import { type Attempt, type BoardAgent, gatherAgents } from './agents';
import { renderRunBoard, type TimedEvent } from './run-render';
import { Screen } from './screen';

const DRAW_MS = 500;
const MEASURE_MS = 2000;
/** Measuring budgets runs git, and the run stands still meanwhile. In a large repository it is done less often. */
const REST_PER_MEASURE = 10;

/** A part that cannot be read is left out: the run must not end for its board. */
const attempt: Attempt = (work) => {
  try {
    return work();
  } catch {
    return undefined;
  }
};

/** Keeps the terminal while a run lasts. It asks the queue nothing itself. */
export class LiveBoard {
  private readonly events: TimedEvent[] = [];
  private readonly screen = new Screen('Ctrl-C ends the run');
  private readonly timer = setInterval(() => this.draw(), DRAW_MS).unref();
  private readonly startedAt = Date.now();
  private agents: BoardAgent[] = [];
  private measureAt = 0;

  constructor(
    private readonly main: Checkout,
    private readonly state: () => RunState,
    private readonly maxUsd?: number,
  ) {
    this.draw();
  }

  note(event: RunEvent): void {
    if (event.kind !== 'action') this.events.push({ ...event, at: Date.now() });
  }

  /** Gives the terminal back, and returns the events that would otherwise go with the board. */
  close(): TimedEvent[] {
    clearInterval(this.timer);
    this.screen.leave();
    return this.events;
  }

  private draw(): void {
    const { main, maxUsd, startedAt, events } = this;
    const state = this.state();
    const now = Date.now();
    if (now >= this.measureAt) {
      this.agents = attempt(() => gatherAgents(main, state.policy, state.tasks, attempt)) ?? [];
      this.measureAt = now + Math.max(MEASURE_MS, (Date.now() - now) * REST_PER_MEASURE);
    }
    const merge = attempt(() => mergeUnderWay(main));
    const board = {
      ...state,
      repository: nameOf(main.root),
      now,
      startedAt,
      maxUsd,
      agents: this.agents,
      merge,
      events,
    };
    this.screen.show((width, height) => renderRunBoard(board, width, height));
  }
}
