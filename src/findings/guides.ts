// Which guide explains which rule. The pages are the references of the plugin's guides skill.

export const GUIDES = {
  ratchet: ['baseline-loosened'],
  'type-safety': ['type-safety'],
  mocks: ['test-size'],
  'test-first': ['test-gate'],
  'test-pyramid': ['missing-test'],
  size: ['size-gate', 'file-length', 'file-size', 'function-length', 'overcrowded-folder', 'flat-architecture'],
  'hard-coded': ['hard-coded-url', 'hard-coded-ip', 'hard-coded-port', 'hard-coded-version', 'os-path', 'os-command'],
  'small-tasks': ['task-zone', 'task-budget', 'zone', 'budget'],
} satisfies Record<string, string[]>;

export type GuideName = keyof typeof GUIDES;

export const GUIDE_NAMES = Object.keys(GUIDES) as GuideName[];

export function guideOf(rule: string): GuideName | undefined {
  return GUIDE_NAMES.find((name) => GUIDES[name].includes(rule));
}

/** The advice for a finding of `rule`, followed by the command that prints its guide. */
export function withGuide(advice: string, rule: string): string {
  const guide = guideOf(rule);
  return guide ? `${advice} Guide: mault guide ${guide}` : advice;
}
