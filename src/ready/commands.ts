// Which commands a script comes down to, read and never run. It follows the usual layers of indirection.
import { posix } from 'node:path';
import { readPackageJson } from './manifest';
import { matching, type Project } from './project';

const INERT = /^(echo|printf|cat|exit|true|false|:|set|export|cd|fi|done|esac|else|sleep|which|mkdir|[{}()]+)(\s|$)/;
const INSTALLS =
  /^(sudo )?(\S+ -m |uv )?(pip[3x]?|npm|pnpm|yarn|bun|go|cargo|apt(-get)?|brew|conda|poetry|uv|npx playwright)( tool)? (install|add|i|get)\b/;
const RUNS_NOTHING = /\s--(version|help|collect-only|no-run)\b/;
const FAILURE_HIDDEN = /\|\|\s*(true|:|exit 0|echo\b[^;&|]*)\s*$/;
const PACKAGE_MANAGER = /(?:^|\s)(?:npm|pnpm|yarn|bun|run-[sp]|npm-run-all)\s(.*)/;
/** Programs that only run the rest of their line, with their own options. */
const RUNNER =
  /^(?:\w+=\S*|(?:uv|poetry|pipenv|pdm|hatch|rye|pixi|conda|(?:micro)?mamba|pipx|devbox|dotenvx)(?: -\S+(?: [^\s-]\S*)?)* run|(?:bundle|npm|pnpm|yarn|mise|direnv) exec|uvx|npx|bunx|env|cross-env|dotenv|time|sudo|xvfb-run|timeout(?: -\S+)* \S+|nix develop\b.*? (?:-c|--command)|docker(?:[- ]compose)?(?: -f \S+)* (?:run|exec)(?: -[eu] \S+| -\S+)* \S+)\s+(?:(?:--(?:with(?:-editable|-requirements)?|(?:only-|no-)?(?:group|extra)|python|project|directory|package|env-file|name|environment|resolution|index|from)|-[penw]) \S+\s+|-\S+\s+)*/;
const MAX_NAMESAKES = 5;
const TASK_RUNNER = /(?:^|\s)(make|just|task)(?:\s(.*)|$)/;
const TASK_FILES: Record<string, RegExp> = {
  make: /(^|\/)(GNUm|M|m)akefile$/,
  just: /(^|\/)\.?justfile$/i,
  task: /(^|\/)Taskfile\.ya?ml$/i,
};

/** The commands of `script` whose failure would be noticed: no comments, messages or installations. */
export function commandsIn(script: string): string[] {
  const lines = script.replace(/\\\n/g, ' ').split('\n');
  return lines
    .map((line) => line.replace(/(^|\s)#.*/, '').replace(/\b(echo|printf)\s+("[^"]*"|'[^']*')/g, '$1'))
    .filter((line) => !FAILURE_HIDDEN.test(line))
    .flatMap((line) => line.split(/&&|\|\|?|;(?!\s*Pkg)/))
    .map((command) => command.trim().replace(/^([@+]|- (cmd: )?|(then|do) )/, ''))
    .filter((command) => command !== '' && ![INERT, INSTALLS, RUNS_NOTHING].some((idle) => idle.test(command)));
}

/** The commands of `script`, and those of the package scripts, make targets and shell scripts that it calls. */
export function reachedCommands(project: Project, script: string): string[] {
  const reached = new Set(commandsIn(script));
  for (const command of reached) {
    const called = [packageScripts, recipes, shellScripts, pythonTasks, behindRunner].flatMap((follow) =>
      follow(project, command),
    );
    for (const next of called.flatMap(commandsIn)) reached.add(next);
  }
  return [...reached];
}

function behindRunner(_: Project, command: string): string[] {
  const inner = command.replace(RUNNER, '');
  return inner === command ? (/^(?:ba|z)?sh -\w*c (["'])(.*)\1/.exec(command)?.slice(2) ?? []) : [inner];
}

/** The named commands that Poe, taskipy, PDM, Hatch, Rye, Pixi and Pipenv keep in their manifests. */
function pythonTasks(project: Project, command: string): string[] {
  const name =
    /^(?:poe|task|pdm(?: run)?|(?:hatch|rye|pixi|pipenv) run)\s+(?:-e \S+ |[-+]\S+ )*(?:[\w.-]+:)?([\w-]+)/.exec(
      command,
    )?.[1];
  if (!name) return [];
  const value = /(?:\[(?:[^\]"']|"[^"]*"|'[^']*')*\]|.*)/.source;
  const task = new RegExp(`^${name}(?:\\.\\w+)? *= *(${value})|\\.${name}\\]\\n((?:[^[\\n].*\\n?)*)`, 'gm');
  return matching(project.own, /(^|\/)(pyproject\.toml|hatch\.toml|pixi\.toml|Pipfile)$/).flatMap((file) => {
    const tables = project.text(file).match(/^\[[^\]\n]*\b(?:scripts|tasks)\b[^\n]*(?:\n(?!\[).*)*/gm) ?? [];
    const bodies = tables.flatMap((table) => [...table.matchAll(task)].map(([, inline, own]) => inline ?? own ?? ''));
    const steps = bodies.flatMap((body) =>
      [...body.matchAll(/"([^"]*)"|'([^']*)'/g)].map(([, one, other]) => one ?? other ?? ''),
    );
    // A step that is a bare name is another task.
    return steps.flatMap((step) => (/^[\w-]+$/.test(step) ? [step, `poe ${step}`] : [step]));
  });
}

function packageScripts(project: Project, command: string): string[] {
  const words = PACKAGE_MANAGER.exec(command)?.[1]?.split(/[\s'"]+/) ?? [];
  if (words.length === 0) return [];
  const names = words.map((word) => (['t', 'cit', 'it'].includes(word) ? 'test' : word));
  return matching(project.own, /(^|\/)package\.json$/).flatMap((file) => {
    const scripts = Object.entries(readPackageJson(project.text(file)).scripts);
    return scripts.filter(([name]) => names.some((word) => isCalled(name, word))).map(([, body]) => body);
  });
}

function isCalled(script: string, word: string): boolean {
  if (word.endsWith(':*')) return script.startsWith(word.slice(0, -1));
  return [word, `pre${word}`, `post${word}`].includes(script);
}

function recipes(project: Project, command: string): string[] {
  const [, runner = '', rest = ''] = TASK_RUNNER.exec(command.replace(/\$[({]MAKE[)}]/, 'make')) ?? [];
  const pattern = TASK_FILES[runner];
  if (!pattern) return [];
  const targets = rest.split(/\s+/).filter((word) => /^[\w:/-]+$/.test(word) && !word.startsWith('-'));
  const bodies = matching(project.own, pattern).flatMap((file) => {
    const text = expandVariables(project.text(file));
    return targets.flatMap((target) => recipeOf(text, target, runner));
  });
  // CMake writes the Makefile, whose test target runs CTest.
  const isGenerated = bodies.length === 0 && runner === 'make' && project.own.includes('CMakeLists.txt');
  return isGenerated && targets.includes('test') ? ['ctest'] : bodies;
}

export function expandVariables(makefile: string): string {
  return makefile.replace(/\$[({](\w+)[)}]/g, (whole, name: string) => {
    return new RegExp(`^${name}\\s*[:?]?=\\s*(.*)`, 'm').exec(makefile)?.[1] ?? whole;
  });
}

function recipeOf(text: string, target: string, runner: string): string[] {
  const rule = new RegExp(
    `^( *)${target}(?: [^:=\\n]*)?:(?!=)([^#\\n]*).*((?:\\n(?:\\1[ \\t].*|#.*)?(?=\\n|$))*)`,
    'm',
  );
  const [, , prerequisites = '', body] = rule.exec(text) ?? [];
  return body === undefined ? [] : [`${runner} ${prerequisites}`, body];
}

function shellScripts(project: Project, command: string): string[] {
  const path = /^(?:(?:ba|z)?sh (?:-\w+ )*|pwsh |source |exec |\. )?["']?([\w./-]+)/.exec(command)?.[1];
  if (!path || !/[./]/.test(path) || /(gradlew|mvnw)$/.test(path)) return [];
  const name = posix.normalize(path);
  // Which folder the command runs in is not known, so each script of that name may be the one.
  const files = project.files.filter((candidate) => candidate === name || candidate.endsWith(`/${name}`));
  return files.slice(0, MAX_NAMESAKES).map(project.text);
}
