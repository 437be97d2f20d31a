import { posix } from 'node:path';
import { matching, type Project } from '../project';
import { dotnet, java } from './managed';
import { cpp, go, rust, swift } from './native';
import { node } from './node';
import { julia, python } from './scripted';
import type { Stack, Tools } from './stack';

export const STACKS = [node, python, go, java, rust, dotnet, cpp, swift, julia];

export interface DetectedStack {
  stack: Stack;
  /** Shallowest first. Empty when only the source files gave the stack away. */
  manifests: string[];
  sources: string[];
  /** By their names and folders, whatever they hold. */
  tests: string[];
  tools: Tools;
}

const TOOL_SETTINGS = /(^|\/)(\.[^/]+\/|\.[^/]+$|[^/]+\.config\.\w+$|setup\.py$|noxfile\.py$|Package\.swift$)/;
/** Without a manifest, a language needs this share of the code, so that one helper script is not a stack. */
const SHARE_WITHOUT_MANIFEST = 1 / 3;
const SCRIPTS = /(^|\/)(scripts?|tools|static|public|assets|wwwroot)\//;
const OTHER_LANGUAGES = /\.(rb|php|exs?|scala|dart|hs|clj|lua|pl|r|zig|bash|bats)$/i;

export function detectStacks(project: Project): DetectedStack[] {
  const all = STACKS.map((stack) => survey(project, stack));
  const weightOf = ({ sources }: DetectedStack) => sources.filter((file) => !SCRIPTS.test(file)).length;
  const total = all.reduce(
    (sum, candidate) => sum + weightOf(candidate),
    matching(project.own, OTHER_LANGUAGES).length,
  );
  const withCode = all.filter((candidate) => {
    if (candidate.manifests.length === 0) return weightOf(candidate) > total * SHARE_WITHOUT_MANIFEST;
    return candidate.sources.length + candidate.tests.length > 0;
  });
  // Beside real code, a manifest with none only installs tools, as a package.json for a formatter does.
  if (withCode.some(({ manifests }) => manifests.length > 0)) return withCode;
  return all.filter((candidate) => candidate.manifests.length > 0 || withCode.includes(candidate));
}

function survey(project: Project, stack: Stack): DetectedStack {
  const manifests = matching(project.own, stack.manifest).filter((file) => !SCRIPTS.test(file));
  const code = project.own.filter(
    (file) => stack.extensions.includes(posix.extname(file).slice(1)) && !TOOL_SETTINGS.test(file),
  );
  return {
    stack,
    manifests,
    sources: code.filter((file) => !stack.testFile.test(file)),
    tests: matching(code, stack.testFile),
    tools: stack.tools(project, manifests[0] ?? 'none'),
  };
}

/** One instruction for each stack, or a general one when none was detected. */
export function perStack(stacks: DetectedStack[], write: (stack: DetectedStack) => string, general: string): string[] {
  if (stacks.length === 0) return [general];
  return stacks.map((detected) => {
    const folder = posix.dirname(detected.manifests[0] ?? '.');
    return `${detected.stack.name}${folder === '.' ? '' : ` (in ${folder}/)`}: ${write(detected)}`;
  });
}
