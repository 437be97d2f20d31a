// PowerShell is not judged. But on Windows without Git Bash it is the only shell, and an agent must still be able to
// claim a task or say that it is blocked. So a line that only runs mault, in words that mean the same to every shell,
// is judged as that line would be in Bash.
import { shellQuote } from '../../support/text';
import type { ActionEffect } from '../effect';
import type { Doing } from './call';

const BARE = String.raw`[\w./\\:=*+-]`;
/** A quoted part is not empty and ends in no backslash, since either is lost on its way to the program. */
const QUOTED = String.raw`"[^"$\`]*[^"$\`\\]"|'(?:[^'"]|'')*(?:[^'"\\]|'')'`;
const TOKEN = new RegExp(` *(?:(;|&&)|(2>&1|(?:--[a-z-]+=)?(?:${QUOTED})|${BARE}+)(?=[ ;]|$))`, 'gy');
/** PowerShell takes curly quotes for quotes. cmd, which mault.cmd passes through, ends at a line break and expands %X%. */
const NEVER_PLAIN = /[\p{Cc}\u2018-\u201e]|%.*%/u;
const SPECIAL_TO_CMD = /[&|<>^]/;

interface Setting {
  cwd?: string;
  background?: boolean;
  /** The line may go to cmd instead, which knows no single quotes. */
  mayBeCmd?: boolean;
}

export const UNJUDGED = {
  kind: 'action',
  action: 'shell.powershell',
  what: 'use PowerShell, whose commands cannot be judged',
} as const satisfies ActionEffect;

export function powershellDoing(line: string, { mayBeCmd = false, ...setting }: Setting = {}): Doing {
  const command = inBash(line, mayBeCmd);
  return command === undefined ? UNJUDGED : { kind: 'shell', command, ...setting };
}

/** Undefined unless the line is plain. */
export function inBash(typed: string, mayBeCmd: boolean): string | undefined {
  const line = typed.trim().replace(/^& +|;$/g, '');
  const tokens = [...line.matchAll(TOKEN)];
  if (NEVER_PLAIN.test(line) || tokens.length === 0 || tokens.map(([all]) => all).join('') !== line) return undefined;
  const words = tokens.map(([, joiner, word = ''], at) => {
    const isFirst = at === 0 || tokens[at - 1]?.[1] !== undefined;
    if (isFirst) return /^mault(\.cmd|\.ps1)?$/i.test(word) ? 'mault' : undefined;
    return joiner ?? (word === '2>&1' ? word : argumentOf(word, mayBeCmd));
  });
  return words.includes(undefined) ? undefined : words.join(' ');
}

function argumentOf(word: string, mayBeCmd: boolean): string | undefined {
  const [, head = word, quote, inner = ''] = /^([^"']*)(["'])(.*).$/s.exec(word) ?? [];
  // PowerShell passes quotes on to cmd only around a word that holds a space.
  const isShielded = inner.includes(' ') && (quote === '"' || !mayBeCmd);
  if (SPECIAL_TO_CMD.test(inner) && !isShielded) return undefined;
  return shellQuote(head + (quote === "'" ? inner.replaceAll("''", "'") : inner));
}
