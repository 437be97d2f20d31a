import { commands, env, Range, Uri } from 'vscode';
import { plural } from '../../../src/support/text';
import * as replies from '../mault/replies';
import { log, output, runCommand, showMessage, withProgress } from '../messages';
import { hostFlag } from '../settings';
import type { Target } from '../views/tree';
import { pick } from './input';

export async function init({ project }: Target): Promise<void> {
  const args = ['init', ...hostFlag(project.repository.root)];
  const { reply, notes } = await withProgress(`Setting ${project.name} up`, () => project.ask(replies.changes, args));
  const lines = reply.changes.map(
    ({ outcome, path, note }) => `${outcome.padEnd(8)} ${path}${note ? `: ${note}` : ''}`,
  );
  log(`mault init in ${project.name}`, ...lines, notes);
  output.show(true);
  const left = reply.changes.flatMap(({ incomplete, path, note }) => (incomplete ? `${path}: ${note}.` : []));
  if (left.length > 0) showMessage('warning', `${project.name} is only partly set up. ${left.join(' ')}`);
  else
    showMessage('info', `${project.name} is set up. Commit the new files, then add a task or start the planner.`, {
      'Add a task': () => runCommand('addTask', { project }),
      'Start planner': () => runCommand('start', { project, role: 'planner' }),
    });
}

export async function doctor(target: Target, flags: string[] = []): Promise<void> {
  const { project } = target;
  const { reply } = await withProgress(`Examining ${project.name}`, () =>
    project.change(replies.doctor, ['doctor', ...flags]),
  );
  const lines = reply.checks.map(
    ({ status, check, message, cure }) =>
      `${status.padEnd(8)}${check.padEnd(10)}${message}${cure ? `\n${' '.repeat(18)}${cure}` : ''}`,
  );
  log(`mault doctor in ${project.name}, with ${(await project.mault()).script}`, ...lines);
  output.show(true);
  const problems = reply.checks.filter(({ status }) => status === 'failed' || status === 'warning');
  const repair = problems.some(({ fixable }) => fixable) ? { Repair: () => doctor(target, ['--fix']) } : undefined;
  if (problems.length === 0) showMessage('info', `All ${reply.checks.length} checks of doctor pass.`);
  else
    showMessage(
      reply.ok ? 'warning' : 'error',
      `Doctor found ${plural(problems.length, 'problem')}: ${problems.map(({ message }) => message).join('; ')}`,
      repair,
    );
}

export async function setLevel({ project }: Target): Promise<void> {
  const { level, levels } = (await project.ask(replies.level, ['level'])).reply;
  const choices = levels.map(({ name, detectors }, at) => {
    const added = detectors.filter((detector) => !levels[at - 1]?.detectors.includes(detector));
    const detail = `${at > 0 ? 'adds ' : ''}${added.join(', ') || 'nothing in this rulebook'}`;
    return { label: name, description: name === level ? 'now' : '', detail, value: name };
  });
  const { reply } = await project.ask(replies.level, ['level', await pick('Which detection level?', choices)]);
  showMessage('info', `The detection level of ${project.name} is ${reply.level}.`);
}

export async function copyStepPrompt({ project, step }: Target): Promise<void> {
  const choose = async () => {
    const { steps } = (await project.ask(replies.readiness, ['ready'])).reply;
    return pick(
      'Which step?',
      steps.map(({ name, title, state }) => ({ label: title, description: state, value: name })),
    );
  };
  const { reply } = await project.ask(replies.prompt, ['ready', step ?? (await choose())]);
  await env.clipboard.writeText(reply.prompt);
  showMessage('info', `Copied the prompt for "${reply.title}". Paste it to your assistant.`);
}

export async function openFile({ project, file = '', line = 1 }: Target): Promise<void> {
  const uri = Uri.joinPath(Uri.file(project.repository.root), file);
  await commands.executeCommand('vscode.open', uri, { selection: new Range(line - 1, 0, line - 1, 0) });
}
