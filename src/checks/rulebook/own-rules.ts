// Reads the parts of a rulebook in which a project writes rules of its own.
import { compileGlob, compileRegex } from './compile';
import type { Assertion, Deprecation, OwnRule, Pattern, Scope, Severity } from './model';
import type { Section } from './section';

export const SEVERITY_WORDS: Record<string, Severity> = {
  critical: 'error',
  high: 'error',
  warn: 'warning',
  medium: 'warning',
  moderate: 'warning',
  low: 'warning',
  info: 'warning',
  hint: 'warning',
};

export function severityIn(section: Section): Severity | undefined {
  return section.choice('severity', ['error', 'warning'], SEVERITY_WORDS);
}

export function exclusionsIn(section: Section): Pattern[] {
  return section.patterns('excludePatterns|exclude', compileGlob) ?? [];
}

export function readDeprecation(entry: Section): Deprecation[] {
  if (entry.flag('enabled') === false) return entry.ignoreRest();
  const imports = entry.texts('import|imports') ?? [];
  const calls = (entry.texts('functionCall|functionCalls') ?? []).map((call) => call.replace(/\s*\(\s*\)?$/, ''));
  const patterns = entry.patterns('pattern|patterns', compileRegex) ?? [];
  if (imports.length + calls.length + patterns.length === 0) {
    return entry.dismiss('it needs import, functionCall or pattern');
  }
  const id = idOf(entry) ?? 'deprecated';
  const [message, replacement] = [entry.text('message'), entry.text('replacement')];
  return [{ ...scopeOf(entry), id, severity: severityIn(entry), message, replacement, imports, calls, patterns }];
}

export function readOwnRule(entry: Section): OwnRule[] {
  if (entry.flag('enabled') === false) return entry.ignoreRest();
  const listed = entry.sections('assertions');
  if (!listed) return entry.dismiss('it has no assertions');
  const [name, description] = [entry.text('name'), entry.text('description')];
  const id = idOf(entry) ?? name?.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-') ?? 'project-rule';
  const assertions = listed.flatMap(readAssertion);
  return [{ ...scopeOf(entry), id, name: name ?? description, severity: severityIn(entry), assertions }];
}

function readAssertion(entry: Section): Assertion[] {
  const type = entry.choice('type', ['forbidden_pattern', 'export_exists']);
  if (!type)
    return entry.dismiss(`its type ${entry.peek('type') ?? '(none)'} is not forbidden_pattern or export_exists`);
  const message = entry.text('message');
  if (type === 'export_exists') {
    const [pattern] = entry.patterns('pattern|name', compileRegex) ?? [];
    return [{ type, pattern, kind: entry.text('kind')?.toLowerCase(), message }];
  }
  const patterns = entry.patterns('pattern|patterns', compileRegex);
  return patterns?.map((pattern) => ({ type, pattern, message })) ?? entry.dismiss('it needs a pattern');
}

/** In a map of rules, the key is the id. */
function idOf(entry: Section): string | undefined {
  const key = entry.path.at(-1);
  return (
    entry.text('id') ?? (typeof key === 'string' && !/^(?:rules|deprecatedPatterns)$/i.test(key) ? key : undefined)
  );
}

function scopeOf(entry: Section): Scope {
  const languages = (entry.texts('languages|language') ?? []).flatMap((text) => text.toLowerCase().split(/[,\s]+/));
  return { files: entry.patterns('files', compileGlob) ?? [], exclude: exclusionsIn(entry), languages };
}
