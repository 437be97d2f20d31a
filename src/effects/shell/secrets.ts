// Using .env shows nobody anything. So its secrets go through the command as gaps, and it counts as read only when one
// of them is printed, stored, or fed to a program whose output is not followed.
import { isEnvFile, maskEnvFile } from '../../support/syntax/env-file';
import type { Effect } from '../effect';
import type { Overlay } from './overlay';
import { SLOT } from './state';
import { holdsSecret, secretGap, withoutGaps } from './unknown';

/** Every such file is taken to hold this too, so that printing all of it is refused whatever it holds today. */
const STAND_IN = { name: SLOT.anySecret, value: 'Zq8xV3jK7w' };
const SETTING = /^\s*(?:export\s+)?([A-Za-z_]\w*)=(?:"([^"]*)"|'([^']*)'|(\S*))\s*(?:#.*)?$/;

interface Walk {
  disk: Overlay;
  emit(effect: Effect): void;
  countText(length: number): void;
}

export class Secrets {
  private readonly known = new Map<string, { file: string; value: string }>();
  private readonly texts = new Map<string, string>();

  constructor(private readonly walker: Walk) {}

  /** The text of a file of settings that the command has not written itself; undefined for any other file. */
  open(file: string | undefined): string | undefined {
    const { disk } = this.walker;
    if (file === undefined || !isEnvFile(file) || disk.kind(file) === 'folder' || disk.isMade(file)) return undefined;
    const origin = disk.originOf(file);
    for (const path of [origin, file]) this.walker.emit({ kind: 'read', path, extent: 'file', unseen: true });
    const text = this.texts.get(origin) ?? this.masked(origin);
    this.texts.set(origin, text);
    return text;
  }

  private masked(file: string): string {
    const text = withoutGaps(this.walker.disk.real.text(file) ?? '').replace(/\n*$/, '\n');
    this.walker.countText(text.length);
    return maskEnvFile(`${text}${STAND_IN.name}=${STAND_IN.value}\n`.trimStart(), (value) => {
      const gap = secretGap(this.known.size);
      this.known.set(gap, { file, value });
      return gap;
    });
  }

  /** For matching patterns against. It must not go into an effect. */
  reveal(text: string): string {
    return text.replace(/\uFDEF[^\uFDEF]+\uFDEF/g, (gap) => this.known.get(gap)?.value ?? gap);
  }

  /** The text gets where somebody could read it. */
  show(text: string | undefined): void {
    if (text === undefined || this.known.size === 0 || !holdsSecret(text)) return;
    const whole = [...this.known].filter(([gap]) => text.includes(gap));
    for (const [, { file }] of whole.length > 0 ? whole : this.known) {
      this.walker.emit({ kind: 'read', path: file, extent: 'file' });
    }
  }
}

export function settingsIn(text: string): Record<string, string> {
  const settings = text.split('\n').map((line) => SETTING.exec(line));
  return Object.fromEntries(settings.flatMap((found) => (found ? [[found[1], found.slice(2).join('')]] : [])));
}
