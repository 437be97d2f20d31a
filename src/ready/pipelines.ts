import { posix } from 'node:path';
import { isMap } from '../support/objects';
import { isProblem } from '../support/problem';
import { parseYaml } from '../support/syntax/yaml';
import { reachedCommands } from './commands';
import { matching, type Project } from './project';

export interface Pipeline {
  file: string;
  /** Why it checks no change, if it does not. */
  fault?: string;
  line?: number;
  commands: string[];
}

const WORKFLOW = /^\.(github|gitea|forgejo)\/workflows\/[^/]+\.ya?ml$/;
const OTHER_PIPELINE =
  /^(\.gitlab-ci|\.gitlab\/.+|\.circleci\/config|\.?azure-pipelines|bitbucket-pipelines|\.travis|\.drone|\.woodpecker(\/.+)?|\.buildkite\/.+)\.ya?ml$|^Jenkinsfile$/;
const SCRIPT_KEYS = ['run', 'script', 'command', 'commands', 'bash', 'pwsh', 'powershell', 'before_script'];
const CHANGE_EVENTS = ['push', 'pull_request', 'pull_request_target', 'merge_group'];

type Mapping = Record<string, unknown>;

export function findPipelines(project: Project): Pipeline[] {
  const files = [...matching(project.files, WORKFLOW), ...matching(project.files, OTHER_PIPELINE)];
  return files.map((file) => {
    try {
      return readPipeline(project, file);
    } catch (error) {
      if (!isProblem(error)) throw error;
      return { file, fault: 'is not valid YAML', line: error.place?.line, commands: [] };
    }
  });
}

function readPipeline(project: Project, file: string): Pipeline {
  const text = project.text(file);
  if (file === 'Jenkinsfile') return { file, commands: reachedCommands(project, jenkinsScripts(text)) };
  // GitLab's own tag is not known to the parser.
  const { value } = parseYaml(text.replaceAll('!reference ', ''), file);
  if (!isMap(value)) return { file, fault: 'defines no job', commands: [] };
  if (WORKFLOW.test(file) && !eventsOf(value.on).some((event) => CHANGE_EVENTS.includes(event))) {
    return { file, fault: 'does not start on a push or a pull request', commands: [] };
  }
  return { file, commands: reachedCommands(project, scriptsIn(value, project, new Set([file])).join('\n')) };
}

function eventsOf(on: unknown): string[] {
  return isMap(on) ? Object.keys(on) : [on].flat().map(String);
}

/** A job or step that is switched off, or whose failure is forgiven, guards nothing. */
function cannotFail(node: Mapping): boolean {
  const forgiven = ['continue-on-error', 'allow_failure', 'continueOnError'].some((key) => node[key] === true);
  return forgiven || /^(\$\{\{\s*)?false(\s*\}\})?$/.test(String(node.if)) || node.when === 'manual';
}

function scriptsIn(node: unknown, project: Project, seen: Set<unknown>): string[] {
  if (typeof node !== 'object' || node === null || seen.has(node)) return [];
  seen.add(node);
  if (!isMap(node)) return Object.values(node).flatMap((item) => scriptsIn(item, project, seen));
  if (cannotFail(node)) return [];
  return Object.entries(node).flatMap(([key, value]) => {
    if (key === 'uses' && typeof value === 'string') return actionScripts(value, project, seen);
    if (key === 'task' && typeof value === 'string') return [azureCommand(value, node.inputs)];
    const direct = SCRIPT_KEYS.includes(key) ? [value].flat(2).filter((item) => typeof item === 'string') : [];
    return [...direct, ...scriptsIn(value, project, seen)];
  });
}

function actionScripts(action: string, project: Project, seen: Set<unknown>): string[] {
  // Of other people's actions, only these are known to run tests by themselves.
  if (!action.startsWith('./')) return action.startsWith('julia-actions/julia-runtest') ? [action] : [];
  const candidates = ['', 'action.yml', 'action.yaml'].map((name) => posix.join(action, name));
  const file = candidates.find((candidate) => project.files.includes(candidate));
  if (!file || seen.has(file)) return [];
  seen.add(file);
  return scriptsIn(parseYaml(project.text(file), file).value, project, seen);
}

function azureCommand(task: string, inputs: unknown): string {
  const { command, goals, tasks } = isMap(inputs) ? inputs : ({} as Mapping);
  if (task.startsWith('DotNetCoreCLI@')) return `dotnet ${command}`;
  if (task.startsWith('Maven@')) return `mvn ${goals ?? 'package'}`;
  return task.startsWith('Gradle@') ? `gradle ${tasks ?? 'build'}` : task;
}

function jenkinsScripts(text: string): string {
  const code = text.replace(/^\s*\/\/.*/gm, '');
  const steps = code.matchAll(/\b(?:sh|bat|pwsh)[\s(]+(?:script:\s*)?('''|"""|'|")([\s\S]*?)\1/g);
  return [...steps].map((step) => step[2]).join('\n');
}
