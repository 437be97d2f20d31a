import { harmless, paint } from '../support/terminal';
import type { Readiness, StepResult } from './assess';
import { type Evidence, isGap, type Step, type Subject } from './step';

const STATE_STYLES = { done: 'green', partial: 'yellow', missing: 'red' } as const;
const MARKS = { found: '+', gap: '-', note: '!' };

export function renderReport({ level, levelName, steps }: Readiness, subject: Subject): string {
  const done = steps.filter(({ state }) => state === 'done').length;
  const next = steps.find(({ state }) => state !== 'done');
  return [
    `Stack: ${stackNames(subject)}`,
    '',
    ...steps.flatMap(({ number, title, state, evidence }) => [
      `${number}. ${paint(STATE_STYLES[state], state.padEnd(7))} ${title}`,
      ...evidence.map((item) => `     ${MARKS[item.kind]} ${describe(item)}`),
    ]),
    '',
    `${paint('bold', `Level ${level}: ${levelName}`)} (${done} of ${steps.length} steps done)`,
    ...(next ? [`Next: mault ready ${next.name} prints a prompt that completes step ${next.number}.`] : []),
  ].join('\n');
}

/** Plain text, ready to paste to an assistant. */
export function renderPrompt(step: Step, { number, name, title, evidence }: StepResult, subject: Subject): string {
  const opening = evidence.some(isGap)
    ? `Complete step ${number} of this project's production readiness: ${title}.`
    : `Step ${number} of this project's production readiness is done: ${title}. Review it, and change only what falls short.`;
  return [
    opening,
    `Stack: ${stackNames(subject)}`,
    '',
    'What mault ready sees now:',
    ...evidence.map((item) => `- ${item.kind}: ${describe(item)}`),
    '',
    'What to do:',
    ...step.instructions(subject).map((instruction, index) => `${index + 1}. ${harmless(instruction)}`),
    '',
    'Read the existing files first and build on them. Never print or commit a secret.',
    `You have finished when \`mault ready\` shows step ${number} (${name}) as done.`,
  ].join('\n');
}

function stackNames({ stacks }: Subject): string {
  return stacks.map(({ stack }) => stack.name).join(', ') || 'none detected';
}

function describe({ message, file, line }: Evidence): string {
  const place = line ? `${file}:${line}` : file;
  return harmless(place ? `${place}: ${message}` : message);
}
