import type { Finding } from '../findings/finding';

/** Every rule of `mault lint`. An error is what a specification forbids or what fails to load; advice is a warning. */
export const RULES = {
  'file-unreadable': 'error',
  'file-encoding': 'warning',
  credential: 'error',

  'frontmatter-missing': 'error',
  'frontmatter-yaml': 'error',
  'frontmatter-lenient': 'warning',
  'frontmatter-dashes': 'warning',
  'name-missing': 'error',
  'name-format': 'error',
  'name-duplicate': 'warning',
  'description-missing': 'error',
  'description-similar': 'warning',
  'field-value': 'error',
  'field-unknown': 'warning',
  'field-misspelt': 'warning',
  'value-unknown': 'warning',
  'tool-unknown': 'warning',
  'body-long': 'warning',

  'skill-file': 'error',
  'name-length': 'error',
  'name-folder': 'error',
  'name-reserved': 'warning',
  'description-length': 'error',
  'description-when': 'warning',
  'compatibility-length': 'error',
  'metadata-strings': 'error',
  'angle-brackets': 'warning',
  'field-not-portable': 'error',
  'tools-not-portable': 'warning',
  'link-broken': 'warning',
  'link-chain': 'warning',
  'skill-readme': 'warning',
  'stray-folder': 'warning',
  'script-cannot-run': 'warning',
  'persona-opener': 'warning',
  'ascii-art': 'warning',
  'marketing-words': 'warning',

  'agent-name-style': 'warning',
  'agent-allowed-tools': 'error',
  'agent-plugin-field': 'warning',
  'agent-read-only': 'warning',
  'agent-no-tools': 'warning',
  'agent-body-thin': 'warning',
  'agent-output-format': 'warning',

  'eval-format': 'error',
  'eval-input': 'error',
  'eval-skill-name': 'warning',
  'eval-duplicate': 'warning',
  'eval-gap': 'warning',

  'manifest-json': 'error',
  'manifest-required': 'error',
  'manifest-path': 'error',
  'manifest-duplicate': 'error',
  'manifest-layout': 'warning',
} as const satisfies Record<string, Finding['severity']>;

export type RuleId = keyof typeof RULES;

/** Too often a matter of taste, or wrong, to be on unasked. docs/checks.md has the figures. */
export const OFF_BY_DEFAULT: readonly RuleId[] = [
  'description-when',
  'link-chain',
  'skill-readme',
  'persona-opener',
  'ascii-art',
  'marketing-words',
  'agent-output-format',
];
