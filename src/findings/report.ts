import { harmless, paint } from '../support/terminal';
import { plural } from '../support/text';
import type { Finding } from './finding';
import { annotation } from './github';
import { guideOf, withGuide } from './guides';
import { sarif } from './sarif';

export const REPORTERS = { text, json, sarif, github } satisfies Record<
  string,
  (findings: readonly Finding[]) => string
>;

export type Format = keyof typeof REPORTERS;

function text(findings: readonly Finding[]): string {
  const lines = findings.flatMap(({ rule, severity, file, line, column = 1, message, fix }) => [
    `${harmless(file)}:${line}:${column}: ${paint(severity === 'error' ? 'red' : 'yellow', severity)} [${harmless(rule)}] ${harmless(message)}`,
    paint('dim', `  fix: ${harmless(withGuide(fix, rule))}`),
  ]);
  return [...lines, tally(findings)].join('\n');
}

function json(findings: readonly Finding[]): string {
  return JSON.stringify({ findings: findings.map((one) => ({ ...one, guide: guideOf(one.rule) })) }, null, 2);
}

function github(findings: readonly Finding[]): string {
  return [...findings.map(annotation), tally(findings)].join('\n');
}

function tally(findings: readonly Finding[]): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return `${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}`;
}
