// A skill's evaluation files as cases for the client.
import type { Task, Trigger } from '../../definitions/evals/suite';
import { namesOf } from '../../definitions/rules/evals';
import { isTypedOnly } from '../../definitions/rules/skill';
import type { Source } from '../../definitions/source';
import type { EvalCase } from '../../hosts/evaluation';
import type { Stage } from './stage';

/** Room to look around first; the choice of a skill comes early or not at all. */
const TO_CHOOSE = { maxTurns: 6, timeoutSeconds: 180 };
const TO_WORK = { maxTurns: 50, timeoutSeconds: 900 };

/** The frontmatter alone decides whether a skill fires, so the work itself need not be paid for. */
export function stageTriggers(stage: Stage, skill: Source, triggers: readonly Trigger[]): EvalCase[] {
  stage.reset([...skill.lines.slice(0, skill.frontmatter.end), '', 'Do nothing more. Reply with the word "done".']);
  return triggers.map(({ query, shouldTrigger }, at) => ({
    ...TO_CHOOSE,
    name: `trigger-${at + 1}`,
    prompt: query,
    skill: namesOf(skill),
    criteria: [],
    shouldFire: shouldTrigger,
  }));
}

export function stageTasks(stage: Stage, skill: Source, tasks: readonly Task[], suiteFiles: string[]): EvalCase[] {
  // No person is there to type such a skill's name, so the model is let, and told, to start it.
  const isTyped = isTypedOnly(skill.fields);
  const flagLine = isTyped ? skill.frontmatter.lineOf(['disable-model-invocation']) : 0;
  const systemPrompt = isTyped
    ? `If you have a skill named ${namesOf(skill).at(-1)}, use it for this task.`
    : undefined;
  stage.reset(skill.lines.filter((_, at) => at + 1 !== flagLine));
  stage.addFiles(suiteFiles);
  return tasks.map((task, at) => {
    const name = `eval-${at + 1}`;
    return {
      ...TO_WORK,
      name,
      prompt: promptOf(task),
      skill: namesOf(skill),
      criteria: checksOf(task).map((check) => criterion(check, task)),
      inputs: task.inputs.length > 0 ? stage.addInputs(name, task.inputs) : undefined,
      systemPrompt,
    };
  });
}

/** With no assertions, the expected output is the one check. */
export function checksOf({ assertions, expected }: Task): string[] {
  return assertions.length > 0 ? assertions : [expected];
}

function promptOf({ prompt, inputs }: Task): string {
  if (inputs.length === 0) return prompt;
  return [prompt, '', 'Input files, in the working directory:', ...inputs.map(({ name }) => `- ${name}`)].join('\n');
}

/** The trace holds the skill's own text, which must not pass for the agent's work. */
function criterion(check: string, { expected, assertions }: Task): string {
  return [
    check,
    '',
    "PASS only if the agent's own replies, tool calls or files show this. Text that it merely loaded or read does not count.",
    ...(expected && assertions.length > 0 ? [`For context only, the task as a whole should give: ${expected}`] : []),
  ].join('\n');
}
