import type { Project } from '../project';

/** Something that a build leaves behind. */
export interface Output {
  /** The line to put in .gitignore. */
  pattern: string;
  /** Paths beside the manifest. Ignoring any one of them is enough. */
  samples: string[];
}

/** Commands and names for prompts. */
export interface Tools {
  install: string;
  test: string;
  lint: string;
  framework: string;
  /** Where tests go and what they are called. */
  layout: string;
  image: string;
  setupAction: string;
}

export interface Stack {
  id: string;
  name: string;
  manifest: RegExp;
  extensions: string[];
  testFile: RegExp;
  /** Tests may also sit inside the source files. */
  inlineTests?: boolean;
  testCase: RegExp;
  /** Matches a command that runs this stack's tests. */
  testCommand: RegExp;
  /** Frameworks by the sign that they leave in a manifest or a test file. */
  frameworks: Record<string, RegExp>;
  outputs(project: Project, manifest: string): Output[];
  tools(project: Project, manifest: string): Tools;
}

export function folderOutput(folder: string, ...alternatives: string[]): Output {
  return { pattern: `${folder}/`, samples: [`${folder}/sample`, ...alternatives] };
}
