import type { Project } from './project';
import type { DetectedStack } from './stacks/detect';

/** One fact about a step. A `gap` keeps the step from being done; a `note` is advice. Never holds a file's values. */
export interface Evidence {
  kind: 'found' | 'gap' | 'note';
  message: string;
  file?: string;
  line?: number;
}

export interface Subject {
  project: Project;
  stacks: DetectedStack[];
}

export interface Step {
  /** Stable: typed on the command line and printed in JSON. */
  name: string;
  aliases: string[];
  title: string;
  /** The lowest level that needs this step. */
  level: number;
  inspect(subject: Subject): Evidence[];
  /** What an assistant must do to complete the step, one instruction each. */
  instructions(subject: Subject): string[];
}

function evidenceOf(kind: Evidence['kind']) {
  return (message: string, file?: string, line?: number): Evidence => ({ kind, message, file, line });
}

export const found = evidenceOf('found');
export const gap = evidenceOf('gap');
export const advice = evidenceOf('note');

export function isGap({ kind }: Evidence): boolean {
  return kind === 'gap';
}

/** For steps that any one of several files completes: the sound files if there are some, else every fault. */
export function anyOf(candidates: Evidence[][], none: string): Evidence[] {
  if (candidates.length === 0) return [gap(none)];
  const sound = candidates.filter((evidence) => !evidence.some(isGap));
  // A file that only imports another leads to the same evidence.
  return [
    ...new Map((sound.length > 0 ? sound : candidates).flat().map((item) => [JSON.stringify(item), item])).values(),
  ];
}
