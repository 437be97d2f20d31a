import { fieldsOf, tryGit } from '../../git/run';
import { findSecrets } from '../../support/secrets';
import { lineAt, listSome, plural } from '../../support/text';
import { isSecretSetting, settingsIn } from '../dotenv';
import { matching, type Project } from '../project';
import { advice, type Evidence, found, gap, type Step, type Subject } from '../step';

const EXAMPLE = /(^|\/)(\.?env(\.\w+)?[.-](example|sample|template|dist)|(example|sample)\.env)$/;
const ENV_FILE = /(^|\/)\.env(\.[\w.-]+)?$/;
const PRIVATE_ENV_FILE = /(^|\/)\.env(\.(\w+\.)?local)?$/;
const ALLOWED = /mault:allow-secret|gitleaks:allow|pragma: allowlist secret/;
const READS_VARIABLE =
  /(?:\bprocess\.env\.|\b(?:process\.env|environ|ENV|environment)\[["']|\b(?:[gG]etenv|LookupEnv|environ\.get|env::var|GetEnvironmentVariable)\(["'])([A-Z][A-Z0-9_]*)/g;
const SET_BY_SYSTEM = /^(PATH|HOME|USER|SHELL|TERM|TMPDIR|CI|NO_COLOR|NODE_ENV|(GITHUB|XDG)_\w+)$/;
const MOST_LISTED = 10;

export const envStep: Step = {
  name: 'env',
  aliases: ['environment', 'secrets'],
  title: '.env.example and no committed secrets',
  level: 1,
  inspect(subject) {
    const leaks = findLeaks(subject.project);
    const unlisted = leaks.length - MOST_LISTED;
    return [
      ...inspectExamples(subject),
      ...leaks.slice(0, MOST_LISTED),
      ...(unlisted > 0 ? [gap(`secrets in ${plural(unlisted, 'more file')}`)] : []),
      ...inspectHistory(subject.project),
    ];
  },
  instructions(subject) {
    const variables = variablesRead(subject);
    return [
      'Write .env.example with every environment variable that the project reads, each with a comment and an empty or plainly fake value. If it reads none, write "# No variables are needed."',
      ...(variables.length > 0 ? [`The code reads at least: ${listSome(variables, 40)}.`] : []),
      'Move each secret named above into .env, which git must ignore, and read it from the environment. Stop at start-up, naming the variable, when a required one is missing.',
      'Untrack a committed .env with git rm --cached. Mark a made-up credential in a test with the comment mault:allow-secret on its line.',
      "Tell the user which credentials were committed: they stay in git's history, so they must be revoked and replaced.",
    ];
  },
};

function inspectExamples(subject: Subject): Evidence[] {
  const { project } = subject;
  const examples = matching(project.own, EXAMPLE);
  if (examples.length === 0) {
    const isHidden = project.text('.env.example') !== '';
    return [isHidden ? gap('is git-ignored, so no clone gets it', '.env.example') : gap('there is no .env.example')];
  }
  const names = new Set(examples.flatMap((file) => settingsIn(project.text(file)).map(({ name }) => name)));
  const unlisted = variablesRead(subject).filter((name) => !names.has(name));
  const [first = ''] = examples;
  if (names.size === 0) {
    const needsNone = unlisted.length === 0 && /\bno\b.*\b(variables|settings)\b/i.test(project.text(first));
    return [needsNone ? found('says that no variables are needed', first) : gap('lists no variable', first)];
  }
  const listed = found(`lists ${plural(names.size, 'variable')}`, first);
  if (unlisted.length === 0) return [listed];
  return [listed, advice(`does not list ${listSome(unlisted, 8)}, which the code reads`, first)];
}

function variablesRead({ project, stacks }: Subject): string[] {
  const sources = stacks.flatMap((stack) => stack.sources);
  const names = sources.flatMap((file) =>
    [...project.text(file).matchAll(READS_VARIABLE)].map(([, name = '']) => name),
  );
  return [...new Set(names)].filter((name) => !SET_BY_SYSTEM.test(name)).sort();
}

function findLeaks(project: Project): Evidence[] {
  const committed = matching([...project.tracked], PRIVATE_ENV_FILE).filter((file) => !/fixtures|testdata/.test(file));
  const others = project.files.filter((file) => !committed.includes(file));
  return [
    ...committed.map((file) => gap('is committed, though it is for private settings', file)),
    ...others.flatMap((file) => firstSecretIn(file, project.text(file)) ?? []),
  ];
}

function firstSecretIn(file: string, text: string): Evidence | undefined {
  const isAllowed = (line: number) => ALLOWED.test(text.split('\n', line).at(-1) ?? '');
  for (const { kind, index } of findSecrets(text)) {
    const line = lineAt(text, index);
    if (!isAllowed(line)) return gap(`holds a secret (${kind})`, file, line);
  }
  if (!ENV_FILE.test(file) && !EXAMPLE.test(file)) return undefined;
  const setting = settingsIn(text).find((candidate) => isSecretSetting(candidate) && !isAllowed(candidate.line));
  return setting && gap('holds a value that looks like a real secret', file, setting.line);
}

function inspectHistory({ root, isRepository, tracked }: Project): Evidence[] {
  const query = ['log', '-z', '--diff-filter=A', '--format=', '--name-only', '--', ':(glob)**/.env'];
  const once = fieldsOf((isRepository && tryGit(root, query)) || '').filter((file) => !tracked.has(file));
  return [...new Set(once)].map((file) => advice("is still in git's history: replace any secret that it held", file));
}
