import { CLASSES } from '../../shell/words/pattern';
import { isKnown } from '../program';

export type Syntax = 'basic' | 'extended' | 'fixed';

const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gs;
const LONGEST = 2000;

/** The pattern of grep, sed or awk as one of ours; undefined for one that cannot be known or carried over. */
export function regexOf(pattern: string, syntax: Syntax, ignoreCase = false): RegExp | undefined {
  if (!isKnown(pattern) || pattern.length > LONGEST) return undefined;
  const source =
    syntax === 'fixed'
      ? pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      : pattern.replace(TOKEN, (token) => translated(token, syntax)).replace(/^(.*)\\K/s, '(?<=$1)');
  // Such a letter means something to some programs, and to JavaScript only itself.
  if (/\[:\w+:\]|\\[AZzhpPQ]/.test(source.replaceAll('\\\\', ''))) return undefined;
  try {
    return new RegExp(source, ignoreCase ? 'i' : '');
  } catch {
    return undefined;
  }
}

function translated(token: string, syntax: Syntax): string {
  if (token.length > 2) {
    return token.replace(/^(\[\^?)\]/, '$1\\]').replace(/\[:(\w+):\]/g, (all, name: string) => CLASSES[name] ?? all);
  }
  if (token === '\\<' || token === '\\>') return '\\b';
  if (syntax !== 'basic' || !/[(){}|+?]$/.test(token)) return token;
  return token.length === 2 ? token.slice(1) : `\\${token}`;
}
