import { paint } from '../../support/terminal';
import { cut } from './cells';

const MIN_WIDTH = 30;

// The alternate screen, with no cursor and no wrapping, in case the terminal measures a character otherwise.
const ENTER = '\u001b[?1049h\u001b[?25l\u001b[?7l';
const LEAVE = '\u001b[?7h\u001b[?25h\u001b[?1049l';
const HOME = '\u001b[H';
const CLEAR_LINE = '\u001b[2K';

export function terminalWidth(): number {
  return Math.max(MIN_WIDTH, process.stdout.columns || Number(process.env.COLUMNS) || 100);
}

export function canRedraw(): boolean {
  return process.stdout.isTTY === true && process.env.TERM !== 'dumb';
}

type Picture = (width: number, height: number) => string[];

/** Takes over the terminal until `leave`, or the end of the process. */
export class Screen {
  private picture: Picture = () => [];

  constructor(private readonly hint: string) {
    process.stdout.on('resize', this.draw).write(ENTER);
    process.on('exit', this.leave);
  }

  show(picture: Picture): void {
    this.picture = picture;
    this.draw();
  }

  readonly leave = (): void => {
    process.off('exit', this.leave);
    process.stdout.off('resize', this.draw).write(LEAVE);
  };

  private readonly draw = (): void => {
    const [width, room] = [terminalWidth(), Math.max(1, (process.stdout.rows || 24) - 1)];
    const lines = this.picture(width, room);
    const hidden = lines.length > room ? `${lines.length - room} more lines · ` : '';
    const screen = [
      ...Array.from({ length: room }, (_, row) => lines[row] ?? ''),
      paint('dim', cut(hidden + this.hint, width)),
    ];
    process.stdout.write(HOME + screen.map((line) => CLEAR_LINE + line).join('\n'));
  };
}
