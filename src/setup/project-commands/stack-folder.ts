import type { Project } from '../../ready/project';
import type { DetectedStack } from '../../ready/stacks/detect';

export interface Commands {
  test?: string;
  install?: string;
}

/** A stack, seen from the folder of one of its manifests. */
export interface StackFolder {
  project: Project;
  detected: DetectedStack;
  manifest: string;
  has(name: string): boolean;
  text(name: string): string;
}
