import type { Command } from 'commander';
import { findCheckout } from '../../git/layout';
import { assess, assessStep, findStep, STEPS, subjectAt } from '../../ready/assess';
import { renderPrompt, renderReport } from '../../ready/render';
import { print, printJson } from '../output';

export function registerReady(program: Command): void {
  program
    .command('ready')
    .description('Inspect the nine steps to production, or print a prompt that completes one')
    .argument('[step]', `1 to ${STEPS.length}, or one of ${STEPS.map(({ name }) => name).join(', ')}`)
    .option('--json', 'print JSON')
    .action((step: string | undefined, { json = false }: { json?: boolean }) => {
      const root = findCheckout(process.cwd())?.root ?? process.cwd();
      if (step === undefined) showReport(root, json);
      else showPrompt(root, step, json);
    });
}

function showReport(root: string, json: boolean): void {
  const subject = subjectAt(root);
  const readiness = assess(subject);
  if (json) printJson(readiness);
  else print(renderReport(readiness, subject));
}

function showPrompt(root: string, typed: string, json: boolean): void {
  const step = findStep(typed);
  const subject = subjectAt(root);
  const result = assessStep(step, subject);
  const prompt = renderPrompt(step, result, subject);
  if (json) printJson({ stacks: subject.stacks.map(({ stack }) => stack.id), ...result, prompt });
  else print(prompt);
}
