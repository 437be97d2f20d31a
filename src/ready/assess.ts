import { nearest } from '../support/nearest';
import { Problem } from '../support/problem';
import { openProject } from './project';
import { detectStacks } from './stacks/detect';
import { type Evidence, isGap, type Step, type Subject } from './step';
import { assistantsStep } from './steps/assistants';
import { ciStep } from './steps/ci';
import { containerStep } from './steps/container';
import { envStep } from './steps/env';
import { gitStep } from './steps/git';
import { governanceStep, rulebookStep } from './steps/governance';
import { hooksStep } from './steps/hooks';
import { testsStep } from './steps/tests';

export const STEPS = [
  gitStep,
  envStep,
  containerStep,
  ciStep,
  testsStep,
  hooksStep,
  rulebookStep,
  governanceStep,
  assistantsStep,
];

const LEVELS = ['runs locally', 'reproducible', 'portable', 'deployed', 'reliable'];

export interface StepResult {
  number: number;
  name: string;
  title: string;
  level: number;
  /** `partial` when something is there but falls short. */
  state: 'done' | 'partial' | 'missing';
  evidence: Evidence[];
}

export interface Readiness {
  stacks: string[];
  level: number;
  levelName: string;
  steps: StepResult[];
}

export function subjectAt(root: string): Subject {
  const project = openProject(root);
  return { project, stacks: detectStacks(project) };
}

export function assess(subject: Subject): Readiness {
  const steps = STEPS.map((step) => assessStep(step, subject));
  const unmet = steps.filter(({ state }) => state !== 'done').map((step) => step.level);
  const level = Math.min(LEVELS.length, ...unmet) - 1;
  return { stacks: subject.stacks.map(({ stack }) => stack.id), level, levelName: LEVELS[level] ?? '', steps };
}

export function assessStep(step: Step, subject: Subject): StepResult {
  const { name, title, level } = step;
  const evidence = step.inspect(subject);
  return { number: STEPS.indexOf(step) + 1, name, title, level, state: stateOf(evidence), evidence };
}

function stateOf(evidence: Evidence[]): StepResult['state'] {
  if (!evidence.some(isGap)) return 'done';
  return evidence.some(({ kind, file }) => kind === 'found' || file) ? 'partial' : 'missing';
}

export function findStep(typed: string): Step {
  const word = typed.trim().toLowerCase();
  const step = STEPS.find(({ name, aliases }, index) => [String(index + 1), name, ...aliases].includes(word));
  if (step) return step;
  const names = STEPS.map(({ name }) => name);
  const guess = /[a-z]/.test(word) ? `Did you mean ${nearest(word, names)}? ` : '';
  const choices = names.map((name, index) => `${index + 1} ${name}`).join(', ');
  throw new Problem(`there is no step "${typed}"`, `${guess}Give a number or a name: ${choices}.`);
}
