import { parseOptions } from '../../options';
import { editInPlace, readAll } from '../operands';
import { type Call, holdsSecret, isKnown, type Program, type Programs } from '../program';
import { follow, followedText, inputOf, type Step, stepThrough } from './following';
import { stepOfSed } from './sed-lines';

const SED = `i|I|in-place=? e|expression= f|file= l|line-length= n|quiet|silent E|r|regexp-extended s|separate
  z|null-data u|unbuffered follow-symlinks posix debug sandbox`;

/** BSD sed takes the suffix as a word of its own: `-i ''` or `-i .bak`. */
function withSuffixAttached(args: readonly string[]): readonly string[] {
  const at = args.findIndex(
    (word, index) => /^-[nErsuz]*[iI]$/.test(word) && /^(?:|''|""|[.~][\w.]*)$/.test(args[index + 1] ?? '-'),
  );
  const isFile = at === args.length - 2 && args[at + 1] !== '';
  return at === -1 || isFile ? args : args.toSpliced(at, 2, `${args[at]}${args[at + 1]}`);
}

const sed: Program = (call) => {
  const options = parseOptions(withSuffixAttached(call.args), SED);
  const inline = options.has('e', 'f') ? options.values('e') : options.operands.slice(0, 1);
  const files = options.operands.slice(options.has('e', 'f') ? 0 : 1);
  const scripts = [...inline, ...options.values('f').map((path) => call.text(path))];
  const step = options.has('f', 'z')
    ? undefined
    : stepOfSed(call, inline.join('\n'), { isExtended: options.has('E'), isQuiet: options.has('n') });
  if (step && (options.has('i') ? editsSettings(call, files, step, options.value('i')) : follow(call, files, step)))
    return;
  readAll(call, [...files, ...options.values('f')]);
  if (scripts.includes(undefined)) call.opaque();
  new ScriptReader(call, scripts.join('\n')).read();
  if (options.has('i')) for (const file of files) editInPlace(call, file, options.value('i'));
  else if (/^[\d,$]+[pdq]$/.test(scripts.join())) call.print(inputOf(call, files));
};

/** An edit of .env that leaves every secret as it is neither shows nor loses one. */
function editsSettings(call: Call, files: readonly string[], step: Step, suffix = ''): boolean {
  const [file = ''] = files;
  const text = files.length === 1 && suffix === '' ? followedText(call, file) : undefined;
  if (text === undefined) return false;
  const after = stepThrough(call, text, step);
  if (!text.split('\n').every((line) => !holdsSecret(line) || after.includes(line))) return false;
  call.write(file, { inPlace: true, keeps: true });
  return true;
}

/** Finds the commands of a sed script that reach beyond its input: w, r, e, and the same flags of s. */
class ScriptReader {
  private at = 0;

  constructor(
    private readonly call: Call,
    private readonly script: string,
  ) {}

  read(): void {
    while (this.at < this.script.length) {
      this.take(/[\s\d,;$!~+{}IM]*/y);
      const command = this.script.charAt(this.at++);
      if (command === '/') this.skipPast('/', true);
      else if (command === '\\') this.skipPast(this.script.charAt(this.at++), true);
      else if (command === 's' || command === 'y') this.substitution();
      else if (/[aic]/.test(command)) this.take(/(?:\\.|[^\n\\])*/sy);
      else if (/[:btT]/.test(command)) this.take(/[^\n;}]*/y);
      else if (/[#wWrRe]/.test(command)) this.reach(command);
      else if (!isKnown(command)) this.call.opaque();
    }
  }

  private substitution(): void {
    const delimiter = this.script.charAt(this.at++);
    this.skipPast(delimiter, true);
    this.skipPast(delimiter, false);
    const flags = this.take(/[gpiImMe\d]*w?/y);
    if (flags.includes('e')) this.call.opaque();
    if (flags.endsWith('w')) this.reach('w');
  }

  private reach(command: string): void {
    const rest = this.take(/[^\n]*/y).trim();
    if (/w/i.test(command)) this.call.write(rest);
    if (/r/i.test(command)) this.call.read(rest);
    if (command === 'e' && rest) this.call.shell(rest);
    else if (command === 'e') this.call.opaque();
  }

  private skipPast(delimiter: string, inPattern: boolean): void {
    while (this.at < this.script.length) {
      const character = this.script.charAt(this.at++);
      if (character === delimiter) return;
      if (character === '\\') this.at++;
      if (character === '[' && inPattern) this.take(/\^?\]?(?:\[:\w+:\]|[^\]\n]){0,200}\]/y);
    }
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.script)?.[0] ?? '';
    this.at += found.length;
    return found;
  }
}

export const SED_PROGRAMS: Programs = { 'sed gsed': sed };
