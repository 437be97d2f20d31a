import { join, posix } from 'node:path';
import ignore from 'ignore';
import { realDisk } from '../../support/disk';
import { matching, type Project } from '../project';
import { perStack } from '../stacks/detect';
import { advice, anyOf, type Evidence, found, gap, type Step } from '../step';

const CONTAINER_FILE = /(^|[/.])(Docker|Container)file([.-](?!.*(dockerignore|md|bak|orig)$)[\w.-]+)?$/i;
const FOR_TESTS = /(^|\/)(tests?|e2e)\//;
/** These images start a server of their own. */
const SELF_STARTING = /nginx|httpd|caddy|tomcat|jetty|apache|azure-functions/i;

export const containerStep: Step = {
  name: 'container',
  aliases: ['docker', 'containers', 'dockerfile'],
  title: 'Container files',
  level: 2,
  inspect({ project }) {
    const candidates = matching(project.files, CONTAINER_FILE).filter(
      (file) => (project.own.includes(file) || file.startsWith('build/')) && !FOR_TESTS.test(file),
    );
    const inspected = candidates.map((file) => inspectImage(project, file));
    return anyOf(inspected, 'there is no Dockerfile or Containerfile');
  },
  instructions: ({ stacks }) => [
    'Write a Dockerfile that copies the project in, builds it in a first stage, and starts it with CMD or ENTRYPOINT as a user other than root.',
    ...perStack(
      stacks,
      ({ tools }) => `start from ${tools.image}, pinned to the version in use, and prepare with \`${tools.install}\`.`,
      "Start from the official image of the project's language, pinned to the version in use.",
    ),
    'Write a .dockerignore that leaves out .env, .git, installed dependencies and build output.',
    'If the project needs a database or has several services, add a compose.yaml that reads its settings from .env.',
    'Build the image and start it once.',
  ],
};

function inspectImage(project: Project, file: string): Evidence[] {
  const text = project.text(file).replace(/^\s*#.*/gm, '');
  const images = [...text.matchAll(/^[ \t]*FROM[ \t]+(?:--\S+[ \t]+)*(\S+)/gim)].map((match) => match[1] ?? '');
  if (images.length === 0) return [gap('has no FROM instruction', file)];
  const copies = /^\s*(COPY|ADD)[ \t]+\S|--mount=type=bind/im.test(text);
  const starts = /^\s*(CMD|ENTRYPOINT)[ \t]*(?!\[\s*\])\S/im.test(text) || SELF_STARTING.test(images.at(-1) ?? '');
  if (!copies) return [gap('copies nothing of the project into the image', file)];
  if (!starts) return [gap('has no CMD or ENTRYPOINT, so the image starts nothing', file)];
  const copiesAll = /^\s*(COPY|ADD)\s+(--(?!from)\S+\s+)*\.\/?\s/im.test(text);
  return [found('builds an image that starts the project', file), ...(copiesAll ? inspectContext(project, file) : [])];
}

function inspectContext(project: Project, file: string): Evidence[] {
  const folder = posix.dirname(file);
  const beside = ['.dockerignore', '.containerignore'].map((name) => posix.join(folder, name));
  const rules = [`${file}.dockerignore`, ...beside, '.dockerignore'].map(project.text).find(Boolean) ?? '';
  if (ignore().add(rules).ignores('.env')) return [];
  const report = realDisk.kind(join(project.root, folder, '.env')) ? gap : advice;
  return [report('copies the whole folder, and no .dockerignore leaves out .env', file)];
}
