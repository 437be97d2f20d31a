/** Runs work one piece at a time. Whoever asks for a kind of work that is still waiting shares it. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Map<string, Promise<void>>();

  add(kind: string, work: () => Promise<void>): Promise<void> {
    const known = this.waiting.get(kind);
    if (known) return known;
    const turn = this.last.then(() => {
      this.waiting.delete(kind);
      return work();
    });
    this.last = turn.catch(() => {});
    this.waiting.set(kind, turn);
    return turn;
  }
}
