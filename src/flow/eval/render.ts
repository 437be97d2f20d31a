import { harmless } from '../../support/terminal';
import { plural, shorten } from '../../support/text';
import type { Evaluation } from './evaluate';
import type { Rates, TaskScore, TaskScores, TriggerScores } from './score';

const WIDTH = 90;

export function renderEvaluation({ skill, triggers, evals, costUsd, gaps, cutShort, reports }: Evaluation): string {
  const sections = [
    triggers ? renderTriggers(skill, triggers) : [],
    evals ? renderTasks(evals) : [],
    [
      ...gaps,
      ...(cutShort > 0 ? [`${plural(cutShort, 'run')} ran out of turns or time, and counted as far as it got.`] : []),
      `Cost: $${costUsd.toFixed(costUsd < 0.1 ? 4 : 2)} at list price`,
      ...reports.map((report) => `Report: ${report}`),
    ],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(harmless).join('\n'))
    .join('\n\n');
}

function renderTriggers(skill: string, { passRate, prompts, wrong }: TriggerScores): string[] {
  const tried = prompts.filter(({ runs }) => runs > 0).length;
  const list = (title: string, shouldTrigger: boolean) => {
    const lines = wrong
      .filter((prompt) => prompt.shouldTrigger === shouldTrigger)
      .map(
        ({ query, fired, runs }) => `    ${shorten(query, 2 * WIDTH)} (fired in ${fired} of ${plural(runs, 'run')})`,
      );
    return lines.length > 0 ? [`  ${title}:`, ...lines] : [];
  };
  return [
    `Does ${skill} fire when it should, and only then?`,
    `  ${tried - wrong.length} of ${plural(tried, 'prompt')} right (${percent(passRate)})`,
    ...list('Should fire, but did not', true),
    ...list('Should not fire, but did', false),
  ];
}

function renderTasks({ passRate, cases }: TaskScores): string[] {
  return [
    'Is the result better with it?',
    `  Pass rate: ${percent(passRate.with)} with the skill, ${percent(passRate.without)} without${difference(passRate)}`,
    '',
    '  with  without',
    ...cases.flatMap(renderTask),
  ];
}

/** Only the assertions that the skill did not always meet are listed. */
function renderTask(task: TaskScore): string[] {
  const row = (rates: Rates, text: string) =>
    `  ${percent(rates.with).padStart(4)}  ${percent(rates.without).padStart(7)}  ${text}`;
  const unused = task.fired < task.runs ? ` (the skill fired in ${task.fired} of ${plural(task.runs, 'run')})` : '';
  const missed = task.assertions.filter((assertion) => assertion.with !== null && assertion.with < 1);
  return [
    row(task, `${task.id}: ${shorten(task.prompt, WIDTH)}${unused}`),
    ...missed.map((assertion) => row(assertion, `  - ${shorten(assertion.text, WIDTH)}`)),
  ];
}

function percent(rate: number | null): string {
  return rate === null ? '-' : `${Math.round(rate * 100)}%`;
}

function difference(rates: Rates): string {
  if (rates.with === null || rates.without === null) return '';
  const points = Math.round(rates.with * 100) - Math.round(rates.without * 100);
  return points === 0
    ? ' (no difference)'
    : ` (${plural(Math.abs(points), 'point')} ${points > 0 ? 'better' : 'worse'})`;
}
