// Hands each event to a free judge. One that hangs or dies costs that one call, and holds up no other.
import type { Environment, Reply } from '../hosts/host';
import { formatRefusal } from '../rules/refusal';
import { type Case, JudgeProcess } from './judge-process';

/** After a judge's own deadline in hooks/load.cjs, and before the client's in plugin.json. */
const DEADLINE_MS = 27_000;
/** A busy judge is usually free sooner than a new one would have started. */
const PATIENCE_MS = 100;
const MOST_JUDGES = 8;
/** All but one end when no call has come for this long. */
const IDLE_MS = 60_000;

const TOO_SLOW = refusal('mault could not judge this within 25 seconds.', 'split the work into smaller calls.');
const ENDED = refusal(
  'the process that judged this call ended, or ran out of memory. Another has taken its place.',
  'send the call again, in smaller parts if it is large. If that fails too, a person should run mault doctor.',
);

function refusal(fact: string, instead: string): Reply {
  return { code: 2, stderr: formatRefusal({ rule: 'error', fact, instead }) };
}

export class Judges {
  private free: JudgeProcess[] = [];
  private readonly busy = new Set<JudgeProcess>();
  private readonly waiting: ((judge: JudgeProcess) => void)[] = [];
  private readonly idle = setTimeout(() => this.shrink(), IDLE_MS).unref();
  private readonly impatience = setTimeout(() => this.grow(), PATIENCE_MS).unref();

  constructor(private readonly env: Environment) {
    this.free.push(new JudgeProcess(env));
  }

  ask(event: Case): Promise<Reply> {
    return new Promise((answer) => {
      let giveUp = (): unknown => this.waiting.splice(this.waiting.indexOf(begin), 1);
      const deadline = setTimeout(() => {
        answer(TOO_SLOW);
        giveUp();
      }, DEADLINE_MS);
      const begin = async (judge: JudgeProcess) => {
        giveUp = () => judge.end();
        this.busy.add(judge);
        answer((await judge.judge(event)) ?? ENDED);
        clearTimeout(deadline);
        this.busy.delete(judge);
        this.free.push(judge);
        this.handOut();
      };
      this.waiting.push(begin);
      this.idle.refresh();
      this.handOut();
    });
  }

  end(): void {
    for (const judge of [...this.free, ...this.busy]) judge.end();
  }

  private handOut(): void {
    this.free = this.free.filter(({ isAlive }) => isAlive);
    while (this.waiting.length > 0) {
      const judge = this.free.pop() ?? (this.busy.size === 0 ? new JudgeProcess(this.env) : undefined);
      if (!judge) return void this.impatience.refresh();
      this.waiting.shift()?.(judge);
    }
  }

  private grow(): void {
    if (this.waiting.length === 0 || this.busy.size >= MOST_JUDGES) return;
    this.free.push(new JudgeProcess(this.env));
    this.handOut();
  }

  private shrink(): void {
    for (const judge of this.free.splice(0, this.free.length - 1)) judge.end();
  }
}
