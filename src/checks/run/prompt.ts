import type { Finding } from '../../findings/finding';
import { guideOf, withGuide } from '../../findings/guides';
import { RULEBOOK_FILE } from '../../state/places';
import { groupBy } from '../../support/group-by';
import { harmless } from '../../support/terminal';
import { BASELINE_FILE } from '../ratchet/baseline';

/** The findings as a request that an assistant can act on with nothing else to go by. */
export function asPrompt(findings: readonly Finding[], command: string): string {
  if (findings.length === 0) return 'mault check found nothing to fix.';
  const sections = [...groupBy(findings, ({ file }) => file)].flatMap(([file, group]) => [
    `## ${harmless(file)}`,
    ...group.flatMap(({ rule, severity, line, message, fix }) => [
      harmless(`- ${file}:${line} (${severity}, ${rule}): ${message}`),
      harmless(`  Fix: ${withGuide(fix, rule)}`),
    ]),
    '',
  ]);
  return [
    "Fix these findings of mault check, the errors first. Paths are relative to the repository's root.",
    'Keep the behaviour as it is, and change no more than each fix needs.',
    `Do not silence a finding by editing ${RULEBOOK_FILE} or ${BASELINE_FILE}.`,
    ...(findings.some(({ rule }) => guideOf(rule))
      ? ['Where a fix names a guide, run that command first: it prints one page, with an example.']
      : []),
    '',
    ...sections,
    `When you are done, run the project's tests, then \`${harmless(command)}\` until it reports none of these.`,
  ].join('\n');
}
